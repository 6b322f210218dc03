-- The :DepsLspTarget command.
local client = require('deps_lsp.client')

local M = {}

---@class deps_lsp.Targets
---@field hostArch string
---@field buildProfiles? string[]
---@field suite string[]
---@field suiteState 'none'|'loading'|'ready'|'failed'
---@field suiteError? string
---@field projectFile? string
---@field architectures { name: string, description: string }[]
---@field profiles { name: string, description: string }[]

---@param targets deps_lsp.Targets
---@return string
function M.describe(targets)
  local profiles = table.concat(targets.buildProfiles or {}, ', ')
  return targets.hostArch .. (profiles == '' and '' or ' · ' .. profiles)
end

--- Sets the target if there are arguments, and shows it.
---@param arguments string "ARCH [PROFILES]", with commas or spaces between the profiles
function M.command(arguments)
  local words = vim.split(arguments, '[%s,]+', { trimempty = true })
  local targets = client.configure(words[1] and { hostArch = words[1], buildProfiles = vim.list_slice(words, 2) })
  if targets then
    vim.notify('deps-lsp: ' .. M.describe(targets))
  end
end

--- Completes an architecture as the first argument, and profiles after it.
---@param lead string the argument so far
---@param line string the command line up to the cursor
---@return string[]
function M.complete(lead, line)
  ---@type deps_lsp.Targets?
  local targets = client.request('depsLsp/targets')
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
