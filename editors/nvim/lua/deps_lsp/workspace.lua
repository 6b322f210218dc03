-- Tells the server what lies around the control files: their folders, and the other files of debian/.
local client = require('deps_lsp.client')
local helpers = require('deps_lsp.helpers')

local M = {}

--- The folders that each client has been told of.
---@type table<vim.lsp.Client, table<string, true>>
local told = setmetatable({}, { __mode = 'k' })

--- Returns the folder whose other source packages are a file's neighbours: the working directory or the
--- Git repository, whichever holds more. The home folder holds too much that is unrelated.
---@param file string
---@return string?
local function folder_of(file)
  local working, home = vim.fn.getcwd(), vim.fn.expand('~')
  local widest, in_repository
  local folder = vim.fn.fnamemodify(file, ':h')
  while folder ~= home and folder ~= vim.fn.fnamemodify(folder, ':h') do
    local is_repository = not in_repository and vim.fn.getftype(folder .. '/.git') ~= ''
    if is_repository or folder == working then
      widest, in_repository = folder, in_repository or is_repository
    end
    folder = vim.fn.fnamemodify(folder, ':h')
  end
  return widest
end

---@param running vim.lsp.Client
---@param folder? string
local function add_folder(running, folder)
  told[running] = told[running] or {}
  if folder and not told[running][folder] then
    told[running][folder] = true
    local added = { { uri = vim.uri_from_fname(folder), name = folder } }
    client.notify('workspace/didChangeWorkspaceFolders', { event = { added = added, removed = {} } })
  end
end

--- Brings the server up to date with the loaded buffers, once a control file has started it.
function M.update()
  local running = client.find()
  if not running or not vim.tbl_get(running, 'server_capabilities', 'experimental', 'helperFiles') then
    return
  end
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    local is_attached = vim.lsp.buf_is_attached(buffer, running.id)
    if not is_attached and helpers.is_helper_file(buffer) then
      helpers.attach(buffer, running)
    elseif is_attached and vim.api.nvim_buf_get_name(buffer) ~= '' then
      add_folder(running, folder_of(vim.api.nvim_buf_get_name(buffer)))
    end
  end
end

return M
