-- The two setups of docs/editors.md.
local testdata = vim.fn.fnamemodify(debug.getinfo(1, 'S').source:sub(2), ':p:h')
package.path = testdata .. '/?.lua;' .. package.path
vim.opt.runtimepath:append(vim.fn.fnamemodify(testdata, ':h'))

local overrides = { settings = { depsLsp = { hostArch = 'amd64', aptIndex = false } } }
if vim.lsp.enable then
  vim.lsp.config('deps_lsp', overrides)
  vim.lsp.enable('deps_lsp')
else
  require('deps_lsp').setup(overrides)
end
