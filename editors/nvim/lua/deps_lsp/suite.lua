-- The :DepsLspSuite command.
local client = require('deps_lsp.client')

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

--- Sets the suite if there are arguments, and shows it.
---@param words string[] names and paths, or "none"
function M.command(words)
  ---@type deps_lsp.Settings?
  local changes
  if #words > 0 then
    changes = { suite = vim.deep_equal(words, { 'none' }) and {} or vim.tbl_map(resolve, words) }
  end

  local targets = client.configure(changes)
  if not targets then
    return
  elseif targets.suiteState == 'none' then
    vim.notify('deps-lsp: no suite')
  elseif targets.suiteState == 'failed' then
    vim.notify('deps-lsp: ' .. targets.suiteError, vim.log.levels.WARN)
  else
    vim.notify('deps-lsp: ' .. table.concat(targets.suite, ' + '))
  end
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
  table.insert(names, 'none')
  return vim.tbl_filter(function(name)
    return vim.startswith(name, lead)
  end, names)
end

return M
