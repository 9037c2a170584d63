-- The steps of lsp-in-neovim.

local function say(line) io.stdout:write(line, "\n") end
local function await(what, condition) assert(vim.wait(120000, condition, 1), "no " .. what) end
local function count(severity) return #vim.diagnostic.get(0, { severity = severity }) end
local function text() return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") end

local function ask(method, extra)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), extra or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 10000)))
  return assert(answer.result, method)
end

-- `step` is timed, and `reset` is not.
local function measure(what, step, reset)
  local times = {}
  for round = 1, 21 do
    local start = vim.uv.hrtime()
    step()
    times[round] = (vim.uv.hrtime() - start) / 1e6
    if reset then reset() end
  end
  table.sort(times)
  say(("%-16s median %5.1f ms, slowest %5.1f ms"):format(what, times[11], times[21]))
end

local function small_grammar()
  local lines = { "grammar;", 'pub S: () = { "é😀", "if" S, "if" S "else" S };' }
  vim.fn.writefile(vim.tbl_map(function(line) return line .. "\r" end, lines), "small.nlg")
  vim.cmd("edit small.nlg")
  await("conflict", function() return count("ERROR") == 1 end)
  assert(vim.diagnostic.get(0)[1].col == lines[2]:find('"if"') - 1, "the conflict's column")
  vim.fn.search('"if"')
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  await("quick fix", function() return count("ERROR") == 0 end)
  assert(text():find('"é😀", #[prefer(shift)] "if" S,', 1, true), text())
  vim.fn.search("S,")
  vim.lsp.buf.rename("Step")
  await("renaming", function() return select(2, text():gsub("Step", "")) == 4 end)
  say("a conflict, its quick fix and renaming work, with CRLF and non-ASCII text")
end

local function change_on_disk()
  vim.fn.mkdir("a[1]")
  vim.fn.writefile({ 'Path: () = "id" ("." "id")*;' }, "a[1]/path.txt")
  vim.fn.writefile({ "grammar;", 'include "path.txt";', 'pub Use: () = { Path ";", Path "." "*", Name };' }, "a[1]/use.nlg")
  vim.cmd("hide edit " .. vim.fn.fnameescape("a[1]/use.nlg"))
  await("fault", function() return count("ERROR") == 1 end)
  -- The requests that follow an opening would also make the server look at the disk.
  vim.wait(1000)
  vim.fn.writefile({ 'Name: () = "name";' }, "a[1]/path.txt", "a")
  await("news of the disk", function() return count("ERROR") == 0 end)
  say("a change of an included file on disk shows")
end

local function java()
  vim.cmd("hide edit java/names.nlg")
  await("mark", function() return #vim.lsp.inlay_hint.get({ bufnr = 0 }) > 0 end)
  vim.fn.search("UnqualifiedMethodIdentifier")
  assert(not ask("definition")[1].uri:find("names.nlg"), "a definition in another file")
  assert(ask("hover").contents.value:find("Shortest"), "a shortest sentence")
  say("marks, hover and definitions in other files work")

  -- Each mended text starts an automaton, so the later figures are taken while one is built.
  measure("a fault shows", function()
    vim.api.nvim_buf_set_lines(0, -1, -1, true, { "pub Half = Missing;" })
    await("fault", function() return count("ERROR") > 0 end)
  end, function()
    vim.api.nvim_buf_set_lines(0, -2, -1, true, {})
    await("mending", function() return count("ERROR") == 0 end)
  end)
  vim.fn.search("\\<Identifier")
  local extra = { newName = "Word", context = { includeDeclaration = true } }
  for _, method in ipairs({ "definition", "references", "rename", "hover", "completion", "documentSymbol" }) do
    measure(method, function() ask(method, extra) end)
  end
end

local passed, fault = pcall(function() small_grammar() change_on_disk() java() end)
if not passed then say(fault) end
vim.cmd(passed and "qall!" or "cquit")
