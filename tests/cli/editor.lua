-- An author's session in Neovim, on the level that `facetfall new` writes. `editor.rs` runs it.
--
-- The session is a coroutine, so that Neovim's own loop takes the keys as it would a user's.

local PATIENCE_MS = 120000

local function wait_for(what, condition)
  local deadline = vim.loop.now() + PATIENCE_MS
  while not condition() do
    if vim.loop.now() > deadline then
      local messages = vim.tbl_map(function(each) return each.message end, vim.diagnostic.get())
      error(("no %s came at %q: %s"):format(what, vim.api.nvim_get_current_line(), vim.inspect(messages)))
    end
    coroutine.yield()
  end
end

local function press(keys)
  vim.g.pressed = false
  vim.api.nvim_input(keys .. "<Cmd>let g:pressed = v:true<CR>")
  wait_for("end of " .. keys, function() return vim.g.pressed end)
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern) > 0, pattern .. " is not in the buffer")
end

local function wait_for_error(buffer, text)
  local found
  wait_for("error about " .. text, function()
    found = vim.tbl_filter(function(each) return each.message:find(text, 1, true) end, vim.diagnostic.get(buffer))[1]
    return found
  end)
  return found
end

local function wait_for_no_errors()
  wait_for("end of the errors", function() return #vim.diagnostic.get() == 0 end)
end

-- Opens the completion menu in insert mode, and chooses an item.
local function complete(label)
  press("<C-x><C-o>")
  wait_for("menu", function() return vim.fn.pumvisible() == 1 end)
  for index, item in ipairs(vim.fn.complete_info().items) do
    if item.abbr == label then
      return press(("<C-n>"):rep(index) .. "<C-y>")
    end
  end
  error(label .. " is not offered at " .. vim.api.nvim_get_current_line())
end

local function assert_line(expected)
  local line = vim.trim(vim.api.nvim_get_current_line())
  assert(line == expected, line)
end

local function follow(pattern, file, line)
  go_to(pattern)
  press("gd")
  wait_for("jump to " .. file, function()
    return vim.fn.expand("%:t") == file and vim.api.nvim_get_current_line():find(line, 1, true)
  end)
end

-- Gives the text of the window that the keys open.
local function floating_text(keys)
  press(keys)
  wait_for("floating window", function() return #vim.api.nvim_list_wins() == 2 end)
  local text = table.concat(vim.api.nvim_buf_get_lines(vim.fn.winbufnr(2), 0, -1, false), "\n")
  vim.api.nvim_win_close(vim.fn.win_getid(2), true)
  return text
end

local function session()
  local level = vim.api.nvim_get_current_buf()
  vim.o.completeopt = "menuone,noselect"
  wait_for("server", vim.lsp.buf.server_ready)

  -- An error lands on the right bytes, after characters of one and of two UTF-16 code units, and has a fix.
  go_to("Wait(2),$")
  press('oBoss(/* é😀 */ "my-bos"),<Esc>')
  local misspelt = wait_for_error(level, "did you mean `my-boss`?")
  assert(vim.api.nvim_get_current_line():sub(misspelt.col + 1, misspelt.end_col) == '"my-bos"', vim.inspect(misspelt))
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  press("gra")
  wait_for_no_errors()
  assert_line('Boss(/* é😀 */ "my-boss"),')

  -- Cues are typed piece by piece, and the file is broken until the last key.
  press("oWav")
  complete("Wave")
  press("(ene")
  complete("enemy")
  press('"wa')
  complete("wasp")
  press(", path: ")
  complete("swoop")
  press(", side: <Esc>")
  wait_for_error(level, "")
  press("A")
  complete("Both")
  press('), Storm(pattern: "warn-')
  complete("warn-ahead")
  press(", at: (0, 0), over: 1),<Esc>")
  assert_line('Wave(enemy: "wasp", path: "swoop", side: Both), Storm(pattern: "warn-ahead", at: (0, 0), over: 1),')
  wait_for_no_errors()

  go_to("every: 1.5")
  local hover = floating_text("K")
  assert(hover:find("in seconds") and hover:find("Default: `1`"), hover)
  go_to("Radial(\\zs6")
  local signature = floating_text("i<C-s><Esc>")
  assert(signature:find("Radial(count)", 1, true), signature)

  -- A shipped definition opens as a read-only file.
  follow('enemy: "\\zskite', "enemies.ron", '"kite":')
  assert(vim.bo.readonly)
  vim.api.nvim_set_current_buf(level)

  -- An include that has never been saved takes effect, under a prefix, and its errors show in its own buffer.
  go_to('"shared/enemies.ron"')
  press('iPrefixed(file: "extra.ron", prefix: "x"), <Esc>')
  wait_for_error(level, "extra.ron")
  press(":hide edit extra.ron<CR>")
  local extra = vim.api.nvim_get_current_buf()
  press('i(version: 1, sections: {<CR>"intro": [Wait(-1)]})<Esc>')
  assert(wait_for_error(extra, "-1").lnum == 1)
  press(":%s/-1/1/<CR>")
  wait_for_no_errors()
  vim.api.nvim_set_current_buf(level)
  go_to("Wait(4)")
  press('OSection("')
  complete("x/intro")
  press("<Esc>")
  follow("x/intro", "extra.ron", '"intro":')
end

local running = coroutine.create(session)
local function resume()
  local passed, failure = coroutine.resume(running)
  if not passed then
    io.stderr:write("\n" .. debug.traceback(running, failure) .. "\n")
    vim.cmd("cquit")
  elseif coroutine.status(running) == "dead" then
    vim.cmd("qall!")
  else
    vim.defer_fn(resume, 10)
  end
end
vim.defer_fn(resume, 0)
-- This timer fires even while Neovim waits at a prompt.
vim.loop.new_timer():start(3 * PATIENCE_MS, 0, function() os.exit(1) end)
