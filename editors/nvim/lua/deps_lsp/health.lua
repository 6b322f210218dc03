-- :checkhealth deps_lsp
local client = require('deps_lsp.client')

local M = {}

--- Adds a line to the report. The functions for that moved in Neovim 0.8, and were renamed in 0.10.
---@param level 'start'|'ok'|'info'|'warn'|'error'
---@param message string
---@param advice? string
local function report(level, message, advice)
  local health = vim.health or require('health')
  local add = health[level] or health['report_' .. level]
  if advice then
    add(message, { advice })
  else
    add(message)
  end
end

---@param command string
local function check_executable(command)
  local path = vim.fn.exepath(command)
  if path == '' then
    report('error', command .. ' is not an executable on PATH', 'Install it, or set cmd: see :help deps-lsp-setup')
    return
  end
  local output = vim.trim(vim.fn.system({ path, '--version' }))
  if vim.v.shell_error == 0 then
    report('ok', ('%s is %s'):format(path, output))
  else
    report('error', ('%s --version failed: %s'):format(path, output))
  end
end

---@param buffer integer
local function check_buffer(buffer)
  report('start', vim.fn.fnamemodify(vim.api.nvim_buf_get_name(buffer), ':~:.'))
  local targets, problem = client.request('depsLsp/targets', { buffer = buffer })
  if not targets then
    report('error', problem)
    return
  end

  report('ok', 'Target: ' .. require('deps_lsp.target').describe(targets))
  report('info', 'Project file: ' .. (targets.projectFile or 'none'))
  local mistake = require('deps_lsp.project').describe_problem(targets)
  if mistake then
    report('warn', mistake, 'Open it with :DepsLspProject')
  end

  local suite = 'Suite: ' .. require('deps_lsp.suite').describe(targets)
  if targets.suiteState == 'failed' then
    report('error', suite, 'Choose another with :DepsLspSuite')
  else
    report(targets.suiteState == 'ready' and 'ok' or 'info', suite)
  end
end

function M.check()
  report('start', 'deps-lsp')
  local running = client.find()
  local config = running and running.config or require('deps_lsp').enabled_config()
  local cmd = (config or require('deps_lsp').config()).cmd
  if type(cmd) == 'table' then
    check_executable(cmd[1])
  end

  if not config then
    report('warn', 'The server is not enabled', 'See :help deps-lsp-setup')
  elseif not running then
    report('info', 'The server is not running; it starts when a control file is opened')
  else
    report('ok', 'The server is running')
    for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
      if vim.lsp.buf_is_attached(buffer, running.id) and not require('deps_lsp.helpers').is_helper_file(buffer) then
        check_buffer(buffer)
      end
    end
  end
end

return M
