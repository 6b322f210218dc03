-- Attaches debian/rules, the changelog and debhelper's files, for their fixes and unsaved edits.
local M = {}

---@param buffer integer
---@return boolean
function M.is_helper_file(buffer)
  local name = vim.api.nvim_buf_get_name(buffer):match('/debian/([^/]+)$')
  if not name or vim.tbl_contains(vim.split(name, '.', { plain = true }), 'control') then
    return false
  end
  return vim.api.nvim_buf_is_loaded(buffer) and vim.bo[buffer].buftype == '' and vim.bo[buffer].filetype ~= 'debcontrol'
end

--- The server does not format, complete or describe such a file, so it keeps its own gq, CTRL-X CTRL-O and K.
---@param buffer integer
---@param running vim.lsp.Client
function M.attach(buffer, running)
  local options = {}
  for _, name in ipairs({ 'formatexpr', 'omnifunc', 'tagfunc' }) do
    options[name] = vim.bo[buffer][name]
  end
  vim.lsp.buf_attach_client(buffer, running.id)

  -- After a fix has renamed the file, the server clears the old name, which is no longer this buffer's.
  vim.api.nvim_create_autocmd('BufFilePost', {
    group = vim.api.nvim_create_augroup('deps_lsp_helper_' .. buffer, {}),
    buffer = buffer,
    callback = function()
      vim.diagnostic.reset(vim.lsp.diagnostic.get_namespace(running.id), buffer)
    end,
  })

  for name, value in pairs(options) do
    vim.bo[buffer][name] = value
  end
  for _, mapping in ipairs(vim.api.nvim_buf_get_keymap(buffer, 'n')) do
    if mapping.lhs == 'K' and mapping.desc == 'vim.lsp.buf.hover()' then
      vim.api.nvim_buf_del_keymap(buffer, 'n', 'K')
    end
  end
end

return M
