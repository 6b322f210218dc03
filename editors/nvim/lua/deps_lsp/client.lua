-- What the commands ask of the running client, in every supported version of Neovim.
local M = {}

local timeout_ms = 2000

---@return vim.lsp.Client?
local function find()
  for _, client in pairs((vim.lsp.get_clients or vim.lsp.get_active_clients)()) do
    if client.name == 'deps_lsp' then
      return client
    end
  end
end

--- Calls a function of the client. These became methods in Neovim 0.11.
---@param client vim.lsp.Client
---@param name string
local function call(client, name, ...)
  if vim.fn.has('nvim-0.11') == 1 then
    return client[name](client, ...)
  end
  return client[name](...)
end

--- Neovim keeps showing the old inlay hints if it redraws while it fetches the new ones.
---@param client vim.lsp.Client
local function redraw_inlay_hints(client)
  local hints = vim.lsp.inlay_hint
  for buffer in pairs(hints and client.attached_buffers or {}) do
    if hints.is_enabled({ bufnr = buffer }) then
      hints.enable(false, { bufnr = buffer })
      hints.enable(true, { bufnr = buffer })
    end
  end
end

--- Asks the server about the current buffer. Returns nil if it is not running or does not answer.
---@param method string
---@return table?
function M.request(method)
  local client = find()
  if not client then
    return nil
  end
  local buffer = vim.api.nvim_get_current_buf()
  local params = vim.empty_dict()
  if vim.lsp.buf_is_attached(buffer, client.id) then
    params.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  end
  local response = call(client, 'request_sync', method, params, timeout_ms, buffer)
  return response and response.result
end

--- Applies the changes, if any, and returns the target. If it returns nil, it has told the user why.
---@param changes? deps_lsp.Settings
---@return deps_lsp.Targets?
function M.configure(changes)
  local client = find()
  if not client then
    vim.notify('deps-lsp is not running: open a control file first', vim.log.levels.WARN)
    return nil
  end

  if changes then
    -- The server may ask for its settings later, so the client's copy changes too.
    local settings = client.settings or client.config.settings
    settings.depsLsp = vim.tbl_extend('force', settings.depsLsp or {}, changes)
    call(client, 'notify', 'workspace/didChangeConfiguration', { settings = settings })
    redraw_inlay_hints(client)
  end

  local targets = M.request('depsLsp/targets')
  if not targets then
    vim.notify('deps-lsp does not answer: see the LSP log', vim.log.levels.ERROR)
  end
  return targets
end

return M
