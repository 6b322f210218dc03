-- Attaches debian/rules, the changelog and debhelper's files, for their fixes and unsaved edits.
local client = require('deps_lsp.client')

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
local function attach_quietly(buffer, running)
  local options = {}
  for _, name in ipairs({ 'formatexpr', 'omnifunc', 'tagfunc' }) do
    options[name] = vim.bo[buffer][name]
  end
  vim.lsp.buf_attach_client(buffer, running.id)

  for name, value in pairs(options) do
    vim.bo[buffer][name] = value
  end
  for _, mapping in ipairs(vim.api.nvim_buf_get_keymap(buffer, 'n')) do
    if mapping.lhs == 'K' and mapping.desc == 'vim.lsp.buf.hover()' then
      vim.api.nvim_buf_del_keymap(buffer, 'n', 'K')
    end
  end
end

--- Attaches each loaded helper file, once a control file has started the server.
function M.attach_all()
  local running = client.find()
  if not running or not vim.tbl_get(running, 'server_capabilities', 'experimental', 'helperFiles') then
    return
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if M.is_helper_file(buffer) and not vim.lsp.buf_is_attached(buffer, running.id) then
      attach_quietly(buffer, running)
    end
  end
end

return M
