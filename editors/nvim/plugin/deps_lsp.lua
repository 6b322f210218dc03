vim.api.nvim_create_user_command('DepsLspTarget', function(command)
  require('deps_lsp.target').command(command.args)
end, {
  nargs = '*',
  desc = 'Show or set the architectures and build profiles that deps-lsp evaluates for',
  complete = function(lead, line, column)
    return require('deps_lsp.target').complete(lead, line:sub(1, column))
  end,
})

vim.api.nvim_create_user_command('DepsLspSuite', function(command)
  require('deps_lsp.suite').command(command.args == '' and {} or command.fargs)
end, {
  nargs = '*',
  desc = 'Show or set the suites that deps-lsp checks relations against',
  complete = function(lead)
    return require('deps_lsp.suite').complete(lead)
  end,
})

vim.api.nvim_create_user_command('DepsLspReset', function()
  require('deps_lsp.project').reset()
end, { desc = 'Forget the target and the suite that were set for this project' })

vim.api.nvim_create_user_command('DepsLspProject', function()
  require('deps_lsp.project').open()
end, { desc = 'Open deps-lsp.toml, at its mistake if it has one' })

vim.api.nvim_create_user_command('DepsLspFetch', function(command)
  require('deps_lsp.fetch').command(command.args == '' and {} or command.fargs)
end, { nargs = '*', desc = 'Fetch the package lists that this file lacks, or those of some suites' })

vim.api.nvim_create_user_command('DepsLspExplain', function(command)
  require('deps_lsp.explain').command(command.args)
end, {
  nargs = '?',
  desc = 'Explain a rule of deps-lsp, or the findings at the cursor',
  complete = function(lead)
    return require('deps_lsp.explain').complete(lead)
  end,
})

-- An ftplugin would run before Neovim's own, which overwrites b:undo_ftplugin.
vim.api.nvim_create_autocmd('FileType', {
  group = vim.api.nvim_create_augroup('deps_lsp', {}),
  pattern = { 'debcontrol', 'autopkgtest' },
  callback = function(event)
    require('deps_lsp.completion').attach()
    require('deps_lsp.indent').attach(event.buf)
  end,
})

-- Dim the relations that do not apply to the target.
if vim.fn.has('nvim-0.9') == 1 then
  vim.api.nvim_set_hl(0, '@lsp.mod.inactive', { link = 'Comment', default = true })
end

-- Neovim detaches a client from a buffer of another type, so this waits until it has done that.
vim.api.nvim_create_autocmd({ 'BufEnter', 'FileType' }, {
  group = 'deps_lsp',
  callback = vim.schedule_wrap(function()
    if package.loaded['deps_lsp.client'] then
      require('deps_lsp.workspace').update()
    end
  end),
})
