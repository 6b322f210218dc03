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
---@param arguments string[] empty for the lists that the current file lacks
function M.command(arguments)
  local targets = client.targets()
  if not targets then
    return
  end
  local fetch = next(arguments) and vim.list_extend({ 'fetch' }, arguments) or targets.fetch
  if not fetch then
    vim.notify('deps-lsp: no list is missing; to get another suite, give its name')
    return
  end

  -- The project file, which may name a mirror or define the suite, is found from the working directory.
  local command, options = vim.list_extend(executable(), fetch), { cwd = targets.project }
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
