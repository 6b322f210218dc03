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

--- Sends a notification to the server, which must be running.
---@param method string
---@param params table
function M.notify(method, params)
  call(assert(M.find()), 'notify', method, params)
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

--- Returns the targets of the current buffer. If it returns nil, it has told the user why.
---@return deps_lsp.Targets?
function M.targets()
  local targets, problem = M.request('depsLsp/targets')
  if not targets then
    vim.notify('deps-lsp: ' .. problem, vim.log.levels.WARN)
  end
  return targets
end

--- Changes settings for the project of some targets, or for all if the buffer is in none. Returns the new targets.
---@param targets deps_lsp.Targets
---@param changes? deps_lsp.Settings nil to forget the earlier ones for the project
---@return deps_lsp.Targets?
function M.pick(targets, changes)
  local client = assert(M.find())
  -- The server may ask for its settings later, so the client's copy changes too.
  local settings = client.settings or client.config.settings
  if targets.project then
    local picks = vim.deepcopy(vim.tbl_get(settings, 'depsLsp', 'picks') or {})
    picks[targets.project] = changes and vim.tbl_extend('force', picks[targets.project] or {}, changes)
    changes = { picks = picks }
  end
  settings.depsLsp = vim.tbl_extend('force', settings.depsLsp or {}, changes or {})
  M.notify('workspace/didChangeConfiguration', { settings = settings })
  redraw_inlay_hints(client)
  return M.targets()
end

--- Completes the last item of an argument that has commas between its items.
---@param lead string the argument so far
---@param names string[]
---@return string[]
function M.complete_item(lead, names)
  local earlier, prefix = lead:match('^(.-)([^,]*)$')
  local matches = {}
  for _, name in ipairs(names) do
    if vim.startswith(name, prefix) then
      table.insert(matches, earlier .. name)
    end
  end
  return matches
end

return M
