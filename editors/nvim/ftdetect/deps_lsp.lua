-- Neovim detects some control files only by their first line, and others not at all.
vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  group = vim.api.nvim_create_augroup('deps_lsp_filetype', {}),
  pattern = { '*/debian/control*.in', '*/debian/tests/control', '*/debian/tests/control*.in', '*/DEBIAN/control' },
  command = 'setfiletype debcontrol',
})
