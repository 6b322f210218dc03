-- The :DepsLspSuite command.
local client = require('deps_lsp.client')
local project = require('deps_lsp.project')

local M = {}

---@param word string
---@return boolean
local function is_path(word)
  return word:find('^[.~/]') ~= nil
end

--- The server keeps the working directory that it started in, so it gets absolute paths.
---@param word string
---@return string
local function resolve(word)
  if is_path(word) or vim.fn.filereadable(word) == 1 or word:find('/') and vim.fn.isdirectory(word) == 1 then
    return vim.fn.fnamemodify(word, ':p')
  end
  return word
end

--- Splits the arguments at their commas into groups, each of which counts as one suite.
---@param words string[]
---@return string[][]
local function groups_of(words)
  local groups = { {} }
  for _, word in ipairs(words) do
    local is_file = vim.fn.getftype(vim.fn.fnamemodify(word, ':p')) ~= ''
    for i, part in ipairs(is_file and { word } or vim.split(word, ',')) do
      if i > 1 then
        table.insert(groups, {})
      end
      if part ~= '' then
        table.insert(groups[#groups], resolve(part))
      end
    end
  end
  return vim.tbl_filter(next, groups)
end

---@param targets deps_lsp.Targets
---@return string
function M.describe(targets)
  local name = targets.suiteState == 'none' and 'no suite' or targets.suiteName or table.concat(targets.suite, ' + ')
  local parts = { name .. project.describe_overrides(targets, { 'suite', 'oldest-suite' }) }
  parts[#parts + 1] = targets.suiteError or targets.suiteNote
  return table.concat(parts, ': ') .. (targets.fetch and ' (:DepsLspFetch runs it)' or '')
end

--- Sets the project's suites if there are arguments, and shows them.
---@param words string[] names and paths, or "none"
function M.command(words)
  local targets = client.targets()
  if targets and #words > 0 then
    local groups = vim.deep_equal(words, { 'none' }) and {} or groups_of(words)
    local changes = #groups > 1 and { suite = {}, eachSuite = groups } or { suite = groups[1] or {}, eachSuite = {} }
    targets = client.pick(targets, changes)
  end
  if not targets then
    return
  end

  local problem = project.describe_problem(targets)
  local level = (problem or targets.suiteError) and vim.log.levels.WARN or vim.log.levels.INFO
  vim.notify('deps-lsp: ' .. M.describe(targets) .. (problem and '\n' .. problem or ''), level)
end

--- Completes the name of a suite, or a path that starts with a dot, a tilde or a slash.
---@param lead string the argument so far
---@return string[]
function M.complete(lead)
  if is_path(lead) then
    return vim.tbl_map(vim.fn.fnameescape, vim.fn.getcompletion(lead, 'file'))
  end

  local names = {}
  for _, suite in ipairs(client.request('depsLsp/suites') or {}) do
    table.insert(names, suite.name)
  end
  return client.complete_item(lead, vim.list_extend(names, { 'auto', 'none' }))
end

return M
