-- The :DepsLspExplain command.
local client = require('deps_lsp.client')

local M = {}

--- Returns the codes of the findings under the cursor, or else of those on its line.
---@return string[]
local function codes_at_cursor()
  local row, column = unpack(vim.api.nvim_win_get_cursor(0))
  local line = row - 1
  local on_line, under_cursor = {}, {}
  for _, found in ipairs(vim.diagnostic.get(0)) do
    if found.source == 'deps-lsp' and found.code and found.lnum <= line and line <= found.end_lnum then
      on_line[found.code] = true
      if (found.lnum < line or found.col <= column) and (line < found.end_lnum or column < found.end_col) then
        under_cursor[found.code] = true
      end
    end
  end
  local codes = vim.tbl_keys(next(under_cursor) and under_cursor or on_line)
  table.sort(codes)
  return codes
end

--- Shows the explanation of a rule, or of each finding at the cursor, in a floating window.
---@param code string empty for the findings at the cursor
function M.command(code)
  local codes = code == '' and codes_at_cursor() or { code }
  if #codes == 0 then
    vim.notify('deps-lsp: no finding on this line; give the code of a rule')
    return
  end

  local pages = {}
  for _, each in ipairs(codes) do
    local page, problem = client.request('depsLsp/explain', { params = { code = each } })
    if not page then
      vim.notify('deps-lsp: ' .. problem, vim.log.levels.WARN)
      return
    end
    table.insert(pages, page.value)
  end
  local lines = vim.split(table.concat(pages, '\n'), '\n', { trimempty = true })
  vim.lsp.util.open_floating_preview(lines, 'markdown', { max_width = 80, focus_id = 'deps_lsp_explain' })
end

--- Completes the code of a rule.
---@param lead string the argument so far
---@return string[]
function M.complete(lead)
  local codes = {}
  for _, rule in ipairs(client.request('depsLsp/rules') or {}) do
    if vim.startswith(rule.name, lead) then
      table.insert(codes, rule.name)
    end
  end
  table.sort(codes)
  return codes
end

return M
