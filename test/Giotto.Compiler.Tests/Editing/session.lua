-- What a user does in A.tdl, through Neovim's own client. It writes what it saw to seen.txt.
local patience = 100000
local seen = {}

local function await(what, condition)
  assert(vim.wait(patience, condition, 20), 'Waited in vain for ' .. what)
end

-- Neovim counts the columns, from the cursor on the first match of a pattern.
local function ask(method, pattern, more)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(0, 'utf-16'), more or {})
  local _, response = next(assert(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, patience)))
  return assert(response.result, vim.inspect(response))
end

local function session()
  await('the error', function() return #vim.diagnostic.get(0) == 1 end)
  local found = vim.diagnostic.get(0)[1]
  table.insert(seen, ('%s at %d:%d'):format(found.code or found.user_data.lsp.code, found.lnum, found.col))
  vim.cmd('%s/= z/= 1/')
  await('the correction', function() return #vim.diagnostic.get(0) == 0 end)

  table.insert(seen, ask('hover', '5]').contents.value)
  local method = ask('definition', 'step')[1]
  table.insert(seen, ('%s at %d'):format(vim.fn.fnamemodify(vim.uri_to_fname(method.uri), ':t'), method.range.start.line))

  vim.lsp.util.apply_workspace_edit(ask('rename', 'o;', { newName = 'count' }), 'utf-16')
  local edits = ask('formatting', 'A', { options = { tabSize = 8, insertSpaces = false } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), 'utf-16')
  vim.cmd('wall')
  vim.fn.writefile(seen, 'seen.txt')
end

local succeeded, failure = pcall(session)
io.stderr:write(tostring(failure or ''))
vim.cmd(succeeded and 'qall!' or 'cquit')
