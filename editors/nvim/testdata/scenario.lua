-- What a user does, through Neovim's own LSP commands. Files go in the current folder.
local control = {
  'Source: demo',
  'Section: utils',
  'Maintainer: Démo Team <demo@example.org>',
  'Standards-Version: 4.7.4',
  'Build-Depends:',
  ' debhelper-compat (= 13),',
  ' libfoo-dev (>= 2.0),',
  ' libseccomp-dev [linux-any] <!nocheck>,',
  '',
  'Package: demo',
  'Architecture: any',
  'Depends: ${misc:Depends}, ${shlibs:Depends}',
  'Description: tool that shows relations',
  ' It exists for the tests of the Neovim client.',
}

local function expect(have, want)
  assert(vim.deep_equal(have, want), ('have %s, want %s'):format(vim.inspect(have), vim.inspect(want)))
end

---@param text string
---@param part string
local function expect_within(text, part)
  assert(text:find(part, 1, true), ('no %q in:\n%s'):format(part, text))
end

--- Waits until probe returns a value, and returns that.
---@generic T
---@param what string
---@param probe fun(): T?
---@return T
local function await(what, probe)
  local value
  vim.wait(30000, function()
    value = probe()
    return value and true or false
  end, 10)
  return assert(value, 'timed out waiting for ' .. what)
end

---@param path string
---@param lines string[]
local function open(path, lines)
  vim.fn.mkdir(vim.fn.fnamemodify(path, ':h'), 'p')
  vim.fn.writefile(lines, path)
  vim.cmd('edit ' .. vim.fn.fnameescape(path))
  await('the server to attach to ' .. path, function()
    local clients = vim.lsp.get_clients and vim.lsp.get_clients({ bufnr = 0 }) or vim.lsp.buf_get_clients(0)
    local _, client = next(clients)
    return client and client.initialized
  end)
end

local function redundancy()
  return vim.tbl_filter(function(diagnostic)
    return diagnostic.code == 'redundant-relation'
  end, vim.diagnostic.get(0))[1]
end

--- Waits for a floating window, closes it, and returns its text.
local function floating_text()
  local window = await('a floating window', function()
    return vim.tbl_filter(function(id)
      return vim.api.nvim_win_get_config(id).relative ~= ''
    end, vim.api.nvim_list_wins())[1]
  end)
  local lines = vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(window), 0, -1, true)
  vim.api.nvim_win_close(window, true)
  return table.concat(lines, '\n')
end

---@param line integer
local function hover(line)
  vim.api.nvim_win_set_cursor(0, { line, 3 })
  vim.lsp.buf.hover()
  return floating_text()
end

--- Returns the virtual text that is drawn on a line.
---@param line integer
local function drawn_hints(line)
  vim.cmd('redraw!')
  local text = ''
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(0, -1, { line - 1, 0 }, { line - 1, -1 }, { details = true })) do
    for _, chunk in ipairs(mark[4].virt_text or {}) do
      text = text .. chunk[1]
    end
  end
  return text
end

--- Applies the first code action of a diagnostic, and waits until none has its code.
---@param diagnostic vim.Diagnostic
local function apply_first_fix(diagnostic)
  vim.ui.select = function(actions, _, choose)
    choose(actions[1], 1)
  end
  vim.api.nvim_win_set_cursor(0, { diagnostic.lnum + 1, diagnostic.col })
  vim.lsp.buf.code_action()
  await('the diagnostic to go', function()
    return #vim.tbl_filter(function(other)
      return other.code == diagnostic.code
    end, vim.diagnostic.get()) == 0
  end)
end

local scenarios = {}

function scenarios.fix()
  open('debian/control', control)
  vim.cmd('normal! 6Go')
  vim.api.nvim_set_current_line(' libfoo-dev (>= 1.0),')
  local diagnostic = await('the diagnostic', redundancy)
  expect({ diagnostic.lnum, diagnostic.col, diagnostic.end_col }, { 6, 1, 20 })
  expect_within(diagnostic.message, 'libfoo-dev (>= 2.0) on line 8')

  local text = hover(9)
  expect_within(text, 'linux-any')
  expect_within(text, 'no profiles')

  apply_first_fix(diagnostic)
  expect(vim.api.nvim_buf_get_lines(0, 0, -1, true), control)
end

function scenarios.target()
  local message
  vim.notify = function(text)
    message = text
  end
  vim.cmd('DepsLspTarget arm64')
  expect_within(message, 'not running')

  open('debian/control', control)
  vim.cmd('DepsLspTarget')
  expect(message, 'deps-lsp: amd64')
  expect(vim.fn.getcompletion('DepsLspTarget riscv', 'cmdline')[1], 'riscv64')
  expect(vim.fn.getcompletion('DepsLspTarget arm64 nodoc,noch', 'cmdline'), { 'nodoc,nocheck' })

  vim.cmd('DepsLspTarget arm64 nocheck,nodoc')
  expect(message, 'deps-lsp: arm64 · nocheck, nodoc')
  expect_within(hover(8), 'does not apply')
  if vim.lsp.semantic_tokens then
    await('the relation to be dimmed', function()
      local token = (vim.lsp.semantic_tokens.get_at_pos(0, 7, 3) or {})[1]
      return token and token.modifiers.inactive
    end)
  end

  if vim.lsp.inlay_hint then
    vim.lsp.inlay_hint.enable()
    await('an inlay hint', function()
      return drawn_hints(8):find('nocheck')
    end)
  end

  vim.cmd('DepsLspTarget hurd-i386')
  expect(message, 'deps-lsp: hurd-i386')
  if vim.lsp.inlay_hint then
    await('the inlay hint to follow', function()
      return drawn_hints(8):find('hurd')
    end)
  end
end

--- Writes a list in which every package has version 1.
---@param path string
---@param names string[]
---@param arch? string
local function write_packages(path, names, arch)
  local lines = {}
  for _, name in ipairs(names) do
    vim.list_extend(lines, { 'Package: ' .. name, 'Version: 1', 'Architecture: ' .. (arch or 'amd64'), '' })
  end
  vim.fn.mkdir(vim.fn.fnamemodify(path, ':h'), 'p')
  vim.fn.writefile(lines, path)
end

---@param code string
---@param part string
local function suite_finding(code, part)
  return function()
    return vim.tbl_filter(function(diagnostic)
      return diagnostic.code == code and diagnostic.message:find(part, 1, true) ~= nil
    end, vim.diagnostic.get(0))[1]
  end
end

function scenarios.suite()
  local message
  vim.notify = function(text)
    message = text
  end
  local lists = '.chdist/nightly/var/lib/apt/lists/'
  write_packages(lists .. 'example.org_dists_nightly_main_binary-amd64_Packages', { 'build-essential', 'libfoo-dev' })
  write_packages('my lists/extra', { 'libseccomp-dev' })
  open('debian/control', control)

  vim.cmd('DepsLspSuite')
  expect(message, 'deps-lsp: no suite')
  expect(vim.fn.getcompletion('DepsLspSuite nigh', 'cmdline'), { 'nightly' })
  expect(vim.fn.getcompletion('DepsLspSuite ./my', 'cmdline'), { './my\\ lists/' })

  vim.cmd('DepsLspSuite nightly')
  expect(message, 'deps-lsp: nightly')
  expect(await('the version to be missed', suite_finding('unavailable-version', 'nightly')).lnum, 6)
  expect(await('the package to be missed', suite_finding('unknown-package', 'libseccomp-dev')).lnum, 7)
  expect_within(hover(7), 'nightly')

  vim.cmd('DepsLspSuite nightly my\\ lists/extra')
  await('both suites to be read', suite_finding('unavailable-version', 'nightly + extra'))
  expect(suite_finding('unknown-package', 'libseccomp-dev')(), nil)

  vim.cmd('DepsLspSuite nightlyy')
  await('the suites to be listed', function()
    vim.cmd('DepsLspSuite')
    return message:find('no suite or file is named "nightlyy".*nightly')
  end)

  vim.cmd('DepsLspSuite none')
  expect(message, 'deps-lsp: no suite')
  expect(vim.diagnostic.get(0), {})
end

function scenarios.project()
  local message
  vim.notify = function(text)
    message = text
  end
  write_packages('lists/extra', { 'libseccomp-dev' })
  vim.fn.writefile({ '[target]', 'arch = "s390x"', 'profiles = ["nodoc"]', 'suite = "lists/extra"' }, 'deps-lsp.toml')
  open('debian/control', control)

  -- The architecture of init.lua wins, and the file supplies the rest.
  vim.cmd('DepsLspTarget')
  expect(message, "deps-lsp: amd64 · nodoc (overrides the project's arch: s390x)")
  vim.cmd('DepsLspSuite')
  expect(message, 'deps-lsp: extra')

  vim.cmd('DepsLspTarget s390x')
  expect(message, "deps-lsp: s390x (overrides the project's profiles: nodoc)")
  vim.cmd('DepsLspSuite none')
  expect_within(message, "no suite (overrides the project's suite: ")

  vim.fn.mkdir('other', 'p')
  vim.fn.writefile({ '[target]', 'profiles = ["nocheck"]' }, 'other/deps-lsp.toml')
  open('other/debian/control', control)
  vim.cmd('DepsLspTarget')
  expect(message, 'deps-lsp: amd64 · nocheck')

  vim.cmd('edit debian/control')
  vim.cmd('DepsLspReset')
  expect_within(message, 'amd64 · nodoc')
end

function scenarios.mistake()
  local messages = ''
  vim.notify = function(text)
    messages = messages .. text .. '\n'
  end
  vim.fn.writefile({ '# Ours.', '[target]', 'suite = bookworm' }, 'deps-lsp.toml')
  open('debian/control', control)
  await('the mistake to be named', function()
    return messages:find('deps%-lsp.toml:3: invalid TOML.*sets no suite.*:DepsLspProject')
  end)

  if vim.fn.has('nvim-0.8') == 1 then
    vim.lsp.buf.code_action({ context = { only = { 'source.fixAll' } }, apply = true })
    await('fix-all to say why it is off', function()
      return messages:find('Fix All is off: [^\n]*toml:3:')
    end)
  end
  vim.cmd('DepsLspProject')
  expect(vim.api.nvim_get_current_line(), 'suite = bookworm')
end

---@param version string
---@param suite string
local function changelog(version, suite)
  local trailer = ' -- Demo Team <demo@example.org>  Mon, 01 Jan 2024 00:00:00 +0000'
  return { ('demo (%s) %s; urgency=medium'):format(version, suite), '', '  * First.', '', trailer }
end

function scenarios.several()
  local message
  vim.notify = function(text)
    message = text
  end
  for _, suite in ipairs({ 'one', 'two' }) do
    for _, arch in ipairs({ 'amd64', 'arm64' }) do
      local list = ('.chdist/%s/var/lib/apt/lists/example.org_dists_%s_main_binary-%s_Packages'):format(suite, suite, arch)
      write_packages(list, { 'build-essential', (suite == 'one' or arch == 'amd64') and 'libseccomp-dev' or nil }, arch)
    end
  end
  open('debian/control', control)
  expect(vim.fn.getcompletion('DepsLspSuite one,tw', 'cmdline'), { 'one,two' })
  expect(vim.fn.getcompletion('DepsLspTarget amd64,arm6', 'cmdline')[1], 'amd64,arm64')

  vim.cmd('DepsLspTarget amd64,arm64 nodoc')
  expect(message, 'deps-lsp: amd64, arm64 · nodoc')
  vim.cmd('DepsLspSuite one, two')
  expect(message, 'deps-lsp: one, two')
  await('the lists to be read', function()
    return #require('deps_lsp.client').targets().targets == 4
  end)
end

function scenarios.fetch()
  local message
  vim.notify = function(text)
    message = text
  end
  vim.fn.mkdir('a $(b)/debian', 'p')
  vim.fn.writefile(changelog('1.0-1', 'weekly'), 'a $(b)/debian/changelog')
  open('a $(b)/debian/control', control)
  await('the fetch to be offered', function()
    return require('deps_lsp.client').targets().fetch
  end)
  expect(message, nil)
  vim.cmd('DepsLspSuite')
  expect_within(message, 'no suite: the changelog names weekly')

  -- This stands in for the command, now that the server is running.
  write_packages('new/var/lib/apt/lists/example.org_dists_weekly_main_binary-amd64_Packages', { 'build-essential' })
  local script = { '#!/bin/sh', 'printf "%s\\n" "${PWD##*/}" "$@" >~/trace', 'mkdir ~/.chdist && mv ~/new ~/.chdist/weekly' }
  vim.fn.writefile(script, 'deps-lsp')
  vim.fn.setfperm('deps-lsp', 'rwx------')
  vim.env.PATH = vim.fn.getcwd() .. ':' .. vim.env.PATH
  vim.cmd('DepsLspFetch')
  await('the new lists to be used', suite_finding('unknown-package', 'weekly'))
  expect(vim.list_slice(vim.fn.readfile('trace'), 1, 3), { 'a $(b)', 'fetch', 'weekly' })

  vim.cmd('DepsLspFetch --contents')
  await('the second fetch', function()
    return table.concat(vim.fn.readfile('trace'), ' '):find('fetch weekly .*%-%-contents$')
  end)
end

function scenarios.helpers()
  vim.fn.mkdir('debian', 'p')
  vim.fn.writefile(changelog('1.0-1', 'unstable'), 'debian/changelog')
  open('debian/control', control)
  open('debian/changelog', changelog('1.0-1', 'unstable'))
  expect(vim.bo.formatexpr, '')

  vim.api.nvim_set_current_line(changelog('2.0rc1-1', 'UNRELEASED')[1])
  local diagnostic = await('a finding for the unsaved text', function()
    return vim.diagnostic.get(0)[1]
  end)
  apply_first_fix(diagnostic)
  expect(vim.api.nvim_get_current_line(), changelog('2.0~rc1-1', 'UNRELEASED')[1])

  vim.cmd('write')
  vim.fn.writefile({ '#!/usr/bin/make -f', '%:', '\tdh $@' }, 'debian/rules')
  open('debian/dmeo.install', { 'usr/bin/demo' })
  apply_first_fix(await('a finding on the name of the file', function()
    return vim.diagnostic.get(0)[1]
  end))
  expect(vim.fn.readdir('debian'), { 'changelog', 'control', 'demo.install', 'rules' })
end

function scenarios.neighbours()
  vim.fn.mkdir('vendor/.git', 'p')
  vim.fn.mkdir('vendor/foo/debian', 'p')
  vim.fn.writefile({ 'Source: foo', '', 'Package: libfoo-dev', 'Architecture: any' }, 'vendor/foo/debian/control')
  open('vendor/demo/debian/control', control)

  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 6, character = 3 } }
  local definition = await('the neighbour to be found', function()
    return (require('deps_lsp.client').request('textDocument/definition', { params = params }) or {})[1]
  end)
  expect_within(definition.uri, 'vendor/foo/debian/control')
end

function scenarios.filetypes()
  local depends = 'Depends: libfoo (>= 1), libfoo (>= 2)'
  for path, lines in pairs({
    ['debian/control.in'] = { '# a template', 'Source: demo', 'Build-' .. depends },
    ['debian/tests/control'] = { '# the tests', 'Tests: smoke', depends },
    ['DEBIAN/control'] = { 'Version: 1', 'Package: demo', depends },
  }) do
    open(path, lines)
    expect(await('a diagnostic in ' .. path, redundancy).lnum, 2)
  end
end

function scenarios.explain()
  local message
  vim.notify = function(text)
    message = text
  end
  open('debian/control', { 'Source: demo', 'Build-Depends:', ' libfoo (>= 1),', ' libfoo (>= 2),' })
  await('the diagnostic', redundancy)

  vim.api.nvim_win_set_cursor(0, { 3, 0 })
  vim.cmd('DepsLspExplain')
  expect_within(floating_text(), '# redundant-relation')
  vim.api.nvim_win_set_cursor(0, { 4, 0 })
  vim.cmd('DepsLspExplain')
  expect_within(message, 'no finding on this line')

  expect(vim.fn.getcompletion('DepsLspExplain never-app', 'cmdline'), { 'never-applies' })
  vim.cmd('DepsLspExplain never-applies')
  expect_within(floating_text(), 'It reports')
  vim.cmd('DepsLspExplain never-aplies')
  expect_within(message, 'did you mean never-applies?')
end

function scenarios.help()
  vim.cmd('help deps-lsp')
  local page = vim.api.nvim_buf_get_name(0)
  expect(vim.fn.fnamemodify(page, ':t'), 'deps-lsp.txt')

  -- The tags are committed, as nothing makes them for a folder that is added to 'runtimepath'.
  vim.fn.writefile(vim.fn.readfile(page), 'deps-lsp.txt')
  vim.cmd('helptags .')
  expect(vim.fn.readfile(vim.fn.fnamemodify(page, ':h') .. '/tags'), vim.fn.readfile('tags'))
  for command in pairs(vim.api.nvim_get_commands({})) do
    if vim.startswith(command, 'DepsLsp') then
      expect_within(table.concat(vim.fn.readfile('tags')), '*:' .. command .. '*')
    end
  end
end

local function health()
  vim.cmd('checkhealth deps_lsp')
  local report = await('the report', function()
    local text = table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
    return text:find('The server is') and text
  end)
  vim.cmd('bwipeout!')
  return report
end

function scenarios.health()
  local path = vim.env.PATH
  vim.env.PATH = '/nowhere'
  expect_within(health(), 'deps-lsp is not an executable on PATH')
  vim.env.PATH = path
  expect_within(health(), 'it starts when a control file is opened')

  open('debian/control', control)
  local report = health()
  expect_within(report, '/deps-lsp is deps-lsp ')
  expect_within(report, 'Target: amd64')
  assert(not report:find('ERROR') and not report:find('WARNING'), report)
end

--- Types in a second Neovim with the same set-up, since keys need a main loop that is not waiting for them.
---@param lines string[]
---@param setup? string Lua that runs before the file is opened
---@return fun(method: string, ...): any
local function second_neovim(lines, setup)
  vim.fn.mkdir('debian', 'p')
  vim.fn.writefile(lines, 'debian/control')
  local init = vim.api.nvim_get_runtime_file('testdata/init.lua', false)[1]
  local command = { vim.v.progpath, '--embed', '--headless', '-n', '-i', 'NONE', '-u', init }
  local channel = vim.fn.jobstart(command, { rpc = true })
  local function call(method, ...)
    return vim.rpcrequest(channel, method, ...)
  end
  call('nvim_exec_lua', setup or '', {})
  call('nvim_command', 'edit debian/control')
  await('the server', function()
    return call('nvim_exec_lua', 'return #vim.diagnostic.get(0) > 0', {})
  end)
  return call
end

function scenarios.complete()
  local names = { 'libdemo++1.2-dev', 'libdemo++1.2-ng-dev' }
  local lines = { 'Source: demo', '', 'Package: demo', 'Depends: aa' }
  for _, name in ipairs(names) do
    vim.list_extend(lines, { '', 'Package: ' .. name })
  end
  local call = second_neovim(lines)
  call('nvim_command', 'setlocal omnifunc=v:lua.vim.lsp.omnifunc completeopt=menuone,noinsert')

  local function complete(keys, want)
    call('nvim_input', keys .. '<C-x><C-o>')
    await('the list', function()
      return call('nvim_eval', 'pumvisible()') == 1
    end)
    call('nvim_input', '<C-y><Esc>')
    await(want, function()
      return call('nvim_get_current_line'):match('^Depends: ([^ ,]*)') == want
    end)
  end
  complete('4GWClibdemo++1.2-n', names[2])
  expect(call('nvim_eval', 'matchstr(getline(4), "lib\\\\k*")'), names[2])
  if vim.lsp.completion then
    complete('0WClibdemo++1.2-n-dev' .. ('<Left>'):rep(4), names[2])
  end
end

function scenarios.autocomplete()
  if not vim.lsp.completion then
    return
  end
  local help = table.concat(vim.fn.readfile(vim.api.nvim_get_runtime_file('doc/deps-lsp.txt', false)[1]), '\n')
  local recipe = help:match('as you type: >lua\n(.-)\n<')
  local call = second_neovim({ 'Source: demo', 'Build-Depends:', ' aa,', ' ', '', 'Package: libdemo-dev' }, recipe)
  call('nvim_input', '4GAlibd')
  await('the name to be offered', function()
    return vim.tbl_contains(call('nvim_eval', 'map(complete_info().items, "v:val.abbr")'), 'libdemo-dev')
  end)
end

function scenarios.indent()
  local call = second_neovim({ 'Source: demo' })
  local function type_keys(keys, want)
    call('nvim_input', keys)
    await(('the line %q'):format(want), function()
      return call('nvim_get_current_line') == want
    end)
  end
  type_keys('oBuild-Depends:', 'Build-Depends:')
  type_keys('<CR>', ' ')
  type_keys('aa, (>= 1),', ' aa (>= 1),')
  type_keys('<CR>', ' ')
  type_keys('Section: net', 'Section: net')
  expect(call('nvim_buf_get_lines', 0, 0, -1, true), { 'Source: demo', 'Build-Depends:', ' aa (>= 1),', 'Section: net' })
end

return {
  --- Runs a scenario and quits, with status 1 if it failed.
  ---@param name string
  run = function(name)
    local ok, problem = xpcall(scenarios[name], debug.traceback)
    if not ok then
      io.stderr:write(problem, '\n')
    end
    vim.cmd(ok and 'qall!' or 'cquit')
  end,
}
