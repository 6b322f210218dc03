-- The :DepsLspTarget command.
local client = require('deps_lsp.client')
local project = require('deps_lsp.project')

local M = {}

---@class deps_lsp.Choice
---@field name string
---@field description string

---@class deps_lsp.Targets
---@field hostArch string
---@field eachArch? string[]
---@field buildProfiles? string[]
---@field suite string[]
---@field suiteName? string
---@field suiteState 'none'|'loading'|'ready'|'failed'
---@field suiteError? string
---@field suiteNote? string
---@field fetch? string[] the arguments of the deps-lsp command that gets the missing suites
---@field fetchAll? string[] the same for all that are chosen by name
---@field project? string the folder for which a pick holds
---@field projectFile? string
---@field projectProblem? { line: integer, message: string }
---@field overridden? table<string, string[]> the values of the project file that are not in effect
---@field architectures deps_lsp.Choice[]
---@field profiles deps_lsp.Choice[]

---@param targets deps_lsp.Targets
---@return string
function M.describe(targets)
  local arches = next(targets.eachArch or {}) and table.concat(targets.eachArch, ', ') or targets.hostArch
  local profiles = table.concat(targets.buildProfiles or {}, ', ')
  return arches
    .. (profiles == '' and '' or ' · ' .. profiles)
    .. project.describe_overrides(targets, { 'arch', 'build-arch', 'profiles' })
end

---@param choices deps_lsp.Choice[]
---@return string[]
local function names_of(choices)
  return vim.tbl_map(function(choice)
    return choice.name
  end, choices)
end

---@param arguments string
---@param targets deps_lsp.Targets
---@return deps_lsp.Settings
local function parse(arguments, targets)
  local first, rest = arguments:match('^%s*(%S+)(.*)$')
  local arches, profiles = {}, vim.split(rest, '[%s,]+', { trimempty = true })
  for _, name in ipairs(vim.split(first, ',', { trimempty = true })) do
    table.insert(vim.tbl_contains(names_of(targets.profiles), name) and profiles or arches, name)
  end

  local is_one = #arches == 1 and not arches[1]:find('%f[%w]any%f[%W]') and not vim.startswith(arches[1], '!')
  return { hostArch = is_one and arches[1] or '', eachArch = is_one and {} or arches, buildProfiles = profiles }
end

--- Sets the project's target if there are arguments, and shows it.
---@param arguments string "ARCHES [PROFILES]", with commas between the items of each
function M.command(arguments)
  local targets = client.targets()
  if targets and arguments:find('%S') then
    targets = client.pick(targets, parse(arguments, targets))
  end
  if targets then
    vim.notify('deps-lsp: ' .. M.describe(targets))
  end
end

--- Completes architectures in the first argument, and profiles after it.
---@param lead string the argument so far
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  ---@type deps_lsp.Targets?
  local targets = client.request('depsLsp/targets')
  if not targets then
    return {}
  elseif line:match('Deps%a*%s+%S+%s') then
    return client.complete_item(lead, names_of(targets.profiles))
  end
  return client.complete_item(lead, vim.list_extend(names_of(targets.architectures), { 'any' }))
end

return M
