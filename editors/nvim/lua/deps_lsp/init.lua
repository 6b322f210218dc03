local M = {}

---@class deps_lsp.Settings
---@field hostArch? string
---@field eachArch? string[]
---@field buildProfiles? string[]
---@field buildArch? string
---@field suite? string|string[]
---@field eachSuite? (string|string[])[]
---@field oldestSuite? string|string[]
---@field rules? table<string, 'error'|'warning'|'information'|'hint'|'off'>
---@field aptIndex? boolean
---@field versionHints? boolean
---@field picks? table<string, deps_lsp.Settings> by the folder of a project

--- What to run for each command that the server may offer with a message.
local offers = { ['depsLsp.openProjectFile'] = ':DepsLspProject opens it', ['depsLsp.fetch'] = ':DepsLspFetch runs it' }

---@param offer { message: string, command: string }
local function show_offer(_, offer)
  vim.notify(('%s (%s)'):format(offer.message, offers[offer.command]), vim.log.levels.WARN)
end

--- The client's configuration. It has no root directory, because one server serves every file.
---@return vim.lsp.Config
function M.config()
  local config = {
    cmd = { 'deps-lsp', 'serve' },
    filetypes = { 'debcontrol', 'autopkgtest' },
    settings = { depsLsp = vim.empty_dict() },
    handlers = { ['depsLsp/offer'] = show_offer },
    on_init = vim.schedule_wrap(function()
      require('deps_lsp.workspace').update()
    end),
    commands = vim.lsp.completion and require('deps_lsp.completion').commands,
  }
  local commands = vim.list_extend(vim.tbl_keys(offers), vim.tbl_keys(config.commands or {}))
  -- Before Neovim 0.11, these replace the default capabilities.
  config.capabilities = vim.lsp.config and {} or vim.lsp.protocol.make_client_capabilities()
  config.capabilities.experimental = { commands = { commands = commands } }
  return config
end

--- What setup was given, before Neovim 0.11.
---@type vim.lsp.Config?
local setup_config

--- Returns the configuration that the server will start with, or nil if it is not enabled.
---@return vim.lsp.Config?
function M.enabled_config()
  if not vim.lsp.enable then
    return setup_config
  end
  -- Neovim 0.11.0 and 0.11.1 cannot tell.
  local is_enabled = not vim.lsp.is_enabled or vim.lsp.is_enabled('deps_lsp')
  return is_enabled and vim.lsp.config.deps_lsp or nil
end

--- Starts the server for control files. Unlike vim.lsp.enable, it works before Neovim 0.11.
---@param overrides? { cmd?: string[], settings?: { depsLsp: deps_lsp.Settings }, on_attach?: function }
function M.setup(overrides)
  if vim.lsp.enable then
    vim.lsp.config('deps_lsp', overrides or {})
    vim.lsp.enable('deps_lsp')
    return
  end

  local config = vim.tbl_extend('force', M.config(), { name = 'deps_lsp' }, overrides or {})
  -- Neovim 0.7 sends its settings only when asked, which may be after the first file is checked.
  config.init_options = config.init_options or config.settings
  setup_config = config
  ---@type integer?
  local client_id
  local exited = false
  local on_exit = config.on_exit
  config.on_exit = function(...)
    exited = true
    return on_exit and on_exit(...)
  end
  vim.api.nvim_create_autocmd('FileType', {
    group = vim.api.nvim_create_augroup('deps_lsp_start', {}),
    pattern = config.filetypes,
    callback = function(event)
      if not client_id or exited then
        exited = false
        client_id = vim.lsp.start_client(config)
      end
      if client_id then
        vim.lsp.buf_attach_client(event.buf, client_id)
      end
    end,
  })
end

return M
