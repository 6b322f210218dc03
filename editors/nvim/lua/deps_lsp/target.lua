-- The :DepsLspTarget command.
local M = {}

local timeout_ms = 2000

---@class deps_lsp.Targets
---@field hostArch string
---@field buildProfiles? string[]
---@field architectures { name: string, description: string }[]
---@field profiles { name: string, description: string }[]

---@return vim.lsp.Client?
local function find_client()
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

---@param client vim.lsp.Client
---@return deps_lsp.Targets?
local function request_targets(client)
  local buffer = vim.api.nvim_get_current_buf()
  local params = vim.empty_dict()
  if vim.lsp.buf_is_attached(buffer, client.id) then
    params.textDocument = { uri = vim.uri_from_bufnr(buffer) }
  end
  local response = call(client, 'request_sync', 'depsLsp/targets', params, timeout_ms, buffer)
  return response and response.result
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

---@param client vim.lsp.Client
---@param words string[] an architecture, then profiles
local function set_target(client, words)
  -- The server may ask for its settings later, so the client's copy changes too.
  local settings = client.settings or client.config.settings
  settings.depsLsp = vim.tbl_extend('force', settings.depsLsp or {}, {
    hostArch = words[1],
    buildProfiles = vim.list_slice(words, 2),
  })
  call(client, 'notify', 'workspace/didChangeConfiguration', { settings = settings })
  redraw_inlay_hints(client)
end

--- Sets the target if there are arguments, and shows it.
---@param arguments string "ARCH [PROFILES]", with commas or spaces between the profiles
function M.command(arguments)
  local client = find_client()
  if not client then
    vim.notify('deps-lsp is not running: open a control file first', vim.log.levels.WARN)
    return
  end
  local words = vim.split(arguments, '[%s,]+', { trimempty = true })
  if #words > 0 then
    set_target(client, words)
  end
  local targets = request_targets(client)
  if not targets then
    vim.notify('deps-lsp does not answer: see the LSP log', vim.log.levels.ERROR)
    return
  end
  local profiles = table.concat(targets.buildProfiles or {}, ', ')
  vim.notify('deps-lsp: ' .. targets.hostArch .. (profiles == '' and '' or ' · ' .. profiles))
end

--- Completes an architecture as the first argument, and profiles after it.
---@param lead string the argument so far
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  local client = find_client()
  local targets = client and request_targets(client)
  if not targets then
    return {}
  end
  local has_architecture = line:match('Deps%a*%s+%S+%s')
  local earlier, prefix = lead:match('^(.-)([^,]*)$')
  local matches = {}
  for _, choice in ipairs(has_architecture and targets.profiles or targets.architectures) do
    if vim.startswith(choice.name, prefix) then
      table.insert(matches, earlier .. choice.name)
    end
  end
  return matches
end

return M
