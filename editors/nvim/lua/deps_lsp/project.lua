-- What concerns deps-lsp.toml: the :DepsLspProject and :DepsLspReset commands.
local client = require('deps_lsp.client')

local M = {}

--- Returns a note on which of some keys of the project file are not in effect, or ''.
---@param targets deps_lsp.Targets
---@param keys string[]
---@return string
function M.describe_overrides(targets, keys)
  local parts = {}
  for _, key in ipairs(keys) do
    local values = (targets.overridden or {})[key]
    if values then
      table.insert(parts, ('%s: %s'):format(key, next(values) and table.concat(values, ', ') or 'none'))
    end
  end
  return next(parts) and (" (overrides the project's %s)"):format(table.concat(parts, '; ')) or ''
end

---@param targets deps_lsp.Targets
---@return string? nil if the project file has no problem
function M.describe_problem(targets)
  local problem = targets.projectProblem
  return problem and ('%s:%d: %s'):format(targets.projectFile, problem.line, problem.message)
end

--- Opens the project file, at its worst mistake if it has any.
function M.open()
  local targets = client.targets()
  if targets and targets.projectFile then
    local line = targets.projectProblem and targets.projectProblem.line or 1
    vim.cmd(('split +%d %s'):format(line, vim.fn.fnameescape(targets.projectFile)))
  elseif targets then
    vim.notify("deps-lsp: there is no deps-lsp.toml in this file's folder or above it")
  end
end

--- Forgets the target and the suite that were set for the project.
function M.reset()
  local targets = client.targets()
  targets = targets and client.pick(targets, nil)
  if targets then
    local target, suite = require('deps_lsp.target').describe(targets), require('deps_lsp.suite').describe(targets)
    vim.notify(('deps-lsp: %s; %s'):format(target, suite))
  end
end

return M
