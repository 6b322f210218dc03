-- The :DepsLspFetch command.
local client = require('deps_lsp.client')

local M = {}

--- Returns the server's command line without "serve" and what follows it.
---@return string[]
local function executable()
  local words = {}
  local cmd = client.find().config.cmd
  for _, word in ipairs(type(cmd) == 'table' and cmd or { 'deps-lsp' }) do
    if word == 'serve' then
      break
    end
    table.insert(words, word)
  end
  -- The fetch runs in the project's folder, where a relative path would mean another file.
  words[1] = vim.fn.fnamemodify(vim.fn.exepath(words[1]), ':p')
  return words
end

--- Runs deps-lsp fetch in a terminal, with no shell. The server notices the new lists by itself.
---@param arguments string[] without a suite first, the current file's are fetched
function M.command(arguments)
  local targets = client.targets()
  if not targets then
    return
  end
  local names_suite = arguments[1] and not vim.startswith(arguments[1], '-')
  local fetch = names_suite and { 'fetch' } or not arguments[1] and targets.fetch or targets.fetchAll
  if not fetch then
    vim.notify('deps-lsp: no suite is chosen by name, so give one', vim.log.levels.WARN)
    return
  end

  -- The project file, which may name a mirror or define the suite, is found from the working directory.
  local command, options = vim.list_extend(vim.list_extend(executable(), fetch), arguments), { cwd = targets.project }
  vim.cmd('botright 12new')
  if vim.fn.has('nvim-0.11') == 1 then
    vim.fn.jobstart(command, vim.tbl_extend('error', options, { term = true }))
  else
    vim.fn.termopen(command, next(options) and options or vim.empty_dict())
  end
  vim.cmd('normal! G')
  vim.cmd('wincmd p')
end

return M
