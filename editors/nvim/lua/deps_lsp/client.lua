-- What the commands ask of the running client, in every supported version of Neovim.
local M = {}

local default_timeout_ms = 10000

---@return vim.lsp.Client?
function M.find()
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

---@class deps_lsp.RequestOptions
---@field params? table by default, the buffer's document
---@field buffer? integer by default, the current one
---@field timeout_ms? integer

--- Asks the server. Returns the result, or else nil and the reason.
---@param method string
---@param options? deps_lsp.RequestOptions
---@return table? result
---@return string? problem
function M.request(method, options)
  local client = M.find()
  if not client then
    return nil, 'the server is not running: open a control file first'
  end
  options = options or {}
  local params, buffer = options.params, options.buffer or vim.api.nvim_get_current_buf()
  local timeout_ms = options.timeout_ms or default_timeout_ms
  if not params and vim.lsp.buf_is_attached(buffer, client.id) then
    params = { textDocument = { uri = vim.uri_from_bufnr(buffer) } }
  end
  local response = call(client, 'request_sync', method, params or vim.empty_dict(), timeout_ms, buffer)
  if not response then
    return nil, 'the server does not answer: see the LSP log'
  end
  return response.result, response.err and response.err.message
end

--- Applies the changes, if any, and returns the target. If it returns nil, it has told the user why.
---@param changes? deps_lsp.Settings
---@return deps_lsp.Targets?
function M.configure(changes)
  local client = M.find()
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

  local targets, problem = M.request('depsLsp/targets')
  if not targets then
    vim.notify('deps-lsp: ' .. problem, vim.log.levels.ERROR)
  end
  return targets
end

return M
