-- Opens the door example, finds the warning on the upper hinge, applies its fix, and sees the warning clear.
local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 20), "timed out waiting for " .. what)
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function test()
  -- No diagnostics also means no answer yet, so count the answers.
  local answers = 0
  local publish = "textDocument/publishDiagnostics"
  local function count_answer(...)
    vim.lsp.handlers[publish](...)
    answers = answers + 1
  end
  require("isostat").setup({ cmd = { vim.env.ISOSTAT, "serve", "--stdio" }, handlers = { [publish] = count_answer } })

  vim.cmd("edit examples/door.isostat.json")
  wait_for("diagnostics", function()
    return answers > 0
  end)
  local warnings = vim.diagnostic.get(0, { severity = vim.diagnostic.severity.WARN })
  assert(#warnings == 1 and warnings[1].code == "over-defined", vim.inspect(warnings))
  local warning, before = warnings[1], lines()
  local underlined = before[warning.lnum + 1]:sub(warning.col + 1, warning.end_col)
  assert(underlined == '"upper"', underlined)

  vim.ui.select = function(actions, options, choose)
    for _, action in ipairs(actions) do
      if options.format_item(action):find("^Remove .*'upper'") then
        return choose(action)
      end
    end
    print("no such fix among " .. vim.inspect(vim.tbl_map(options.format_item, actions)))
  end
  vim.api.nvim_win_set_cursor(0, { warning.lnum + 1, 0 })
  vim.lsp.buf.code_action()
  wait_for("diagnostics of the mended design", function()
    return answers > 1
  end)
  assert(#vim.diagnostic.get(0) == 0, vim.inspect(vim.diagnostic.get(0)))
  local after = table.concat(lines(), "\n")
  assert(after:find('"id": "lower"') and not after:find('"id": "upper"'), after)
  assert(#vim.json.decode(after).constraints == 1, after)
end

local passed, failure = pcall(test)
io.stdout:write(passed and "1 passed, 0 failed\n" or failure .. "\n0 passed, 1 failed\n")
vim.cmd(passed and "qall!" or "cquit")
