-- What Neovim's own completion needs in order to suit a control file.
local M = {}

local trigger_suggest = 'editor.action.triggerSuggest'

--- The commands that a completion may carry, to open the next list after a field name or an operator.
---@type table<string, function>
M.commands = {
  [trigger_suggest] = function()
    vim.schedule(function()
      if vim.fn.mode() == 'i' then
        vim.lsp.omnifunc(1, '')
      end
    end)
  end,
}

--- Opens the list as the user types. Neovim alone would do so only after punctuation.
---@param client vim.lsp.Client
---@param buffer integer
function M.enable(client, buffer)
  local provider = client.server_capabilities.completionProvider
  if not vim.lsp.completion or not provider or not vim.tbl_contains(client.config.filetypes, vim.bo[buffer].filetype) then
    return
  end
  for character in ('abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789'):gmatch('.') do
    if not vim.tbl_contains(provider.triggerCharacters, character) then
      table.insert(provider.triggerCharacters, character)
    end
  end
  vim.lsp.completion.enable(true, client.id, buffer, { autotrigger = true })
end

--- Deletes the rest of the word that a completion has replaced. Neovim ignores the end of an
--- item's range, so the server counts the bytes after the cursor in the item's data.
local function delete_tail()
  local lsp = vim.v.event.reason == 'accept' and vim.tbl_get(vim.v.completed_item, 'user_data', 'nvim', 'lsp')
  local client = lsp and lsp.client_id and vim.lsp.get_client_by_id(lsp.client_id)
  local tail = client and client.name == 'deps_lsp' and vim.tbl_get(lsp, 'completion_item', 'data', 'tail')
  if tail then
    local row, column = unpack(vim.api.nvim_win_get_cursor(0))
    local last = math.min(column + tail, #vim.api.nvim_get_current_line())
    vim.api.nvim_buf_set_text(0, row - 1, column, row - 1, last, {})
  end
end

--- Prepares the current buffer. A package name such as libstdc++-12-dev or python3.11 becomes one word.
function M.attach()
  vim.cmd('setlocal iskeyword+=-,+,.')
  local undo = vim.b.undo_ftplugin
  vim.b.undo_ftplugin = (undo and undo .. ' | ' or '') .. 'setlocal iskeyword<'

  local buffer = vim.api.nvim_get_current_buf()
  local group = vim.api.nvim_create_augroup('deps_lsp_completion_' .. buffer, {})
  vim.api.nvim_create_autocmd('CompleteDone', { group = group, buffer = buffer, callback = delete_tail })
end

return M
