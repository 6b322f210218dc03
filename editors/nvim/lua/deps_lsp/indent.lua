-- Lets the server correct the indent as the user types. Neovim has on-type formatting only
-- from 0.12, and passes over the keys that are typed while a completion is under way.
local client = require('deps_lsp.client')

local M = {}

local namespace = vim.api.nvim_create_namespace('deps_lsp_indent')
-- The editor waits for the answer, so that the next key cannot overtake it.
local timeout_ms = 1000

--- Returns the client, if the server may have edits to follow a character.
---@param buffer integer
---@param typed string
---@return vim.lsp.Client?
local function server_for(buffer, typed)
  local running = client.find()
  if vim.g.deps_lsp_indent == false or not running or not vim.lsp.buf_is_attached(buffer, running.id) then
    return nil
  end
  local provider = vim.tbl_get(running, 'server_capabilities', 'documentOnTypeFormattingProvider')
  return provider and (typed == '\n' or vim.tbl_contains(provider.moreTriggerCharacter or {}, typed)) and running or nil
end

--- Asks for the edits that follow a character, and applies them. The cursor stays with its text.
---@param buffer integer
---@param typed string
local function format_on_type(buffer, typed)
  local running = server_for(buffer, typed)
  if not running then
    return
  end

  local params = vim.lsp.util.make_position_params(0, running.offset_encoding)
  params.ch, params.options = typed, { tabSize = vim.bo.tabstop, insertSpaces = true }
  local edits = client.request('textDocument/onTypeFormatting', { params = params, timeout_ms = timeout_ms })
  if not edits or #edits == 0 then
    return
  end

  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local mark = vim.api.nvim_buf_set_extmark(buffer, namespace, row - 1, column, {})
  vim.lsp.util.apply_text_edits(edits, buffer, running.offset_encoding)
  row, column = unpack(vim.api.nvim_buf_get_extmark_by_id(buffer, namespace, mark, {}))
  vim.api.nvim_buf_del_extmark(buffer, namespace, mark)
  vim.api.nvim_win_set_cursor(0, { row + 1, column })
end

--- Follows a character that has just been typed, if the cursor is still after it.
function M.after_character()
  local column = vim.api.nvim_win_get_cursor(0)[2]
  if vim.fn.mode() == 'i' then
    format_on_type(vim.api.nvim_get_current_buf(), vim.api.nvim_get_current_line():sub(column, column))
  end
end

---@param buffer integer
function M.attach(buffer)
  local group = vim.api.nvim_create_augroup('deps_lsp_indent_' .. buffer, {})
  local function on(events, callback)
    vim.api.nvim_create_autocmd(events, { group = group, buffer = buffer, callback = callback })
  end

  -- No event names Enter, so it is told by the buffer having one more line.
  local line_count = vim.api.nvim_buf_line_count(buffer)
  on({ 'TextChanged', 'InsertLeave' }, function()
    line_count = vim.api.nvim_buf_line_count(buffer)
  end)
  on({ 'TextChangedI', 'TextChangedP' }, function()
    local before_cursor = vim.api.nvim_get_current_line():sub(1, vim.api.nvim_win_get_cursor(0)[2])
    if vim.api.nvim_buf_line_count(buffer) == line_count + 1 and before_cursor:find('^%s*$') then
      format_on_type(buffer, '\n')
    end
    line_count = vim.api.nvim_buf_line_count(buffer)
  end)

  -- TextChangedI waits for a pause in the keys, so the request goes into their queue instead.
  local after_character = vim.api.nvim_replace_termcodes("<Cmd>lua require('deps_lsp.indent').after_character()<CR>", true, true, true)
  on('InsertCharPre', function()
    line_count = vim.api.nvim_buf_line_count(buffer)
    if server_for(buffer, vim.v.char) then
      vim.api.nvim_feedkeys(after_character, 'in', false)
    end
  end)
end

return M
