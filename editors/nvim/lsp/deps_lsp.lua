---@type vim.lsp.Config
return require('deps_lsp').config()
