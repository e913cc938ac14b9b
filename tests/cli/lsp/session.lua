-- A writer's session in Neovim, set up by the manual's own lines. Prints what was seen, as JSON.

if not vim.lsp.start then
  -- Debian 12 has Neovim 0.7.
  vim.g.do_filetype_lua = 1
  local client
  vim.lsp.start = function(config)
    client = client or vim.lsp.start_client(config)
    vim.lsp.buf_attach_client(0, client)
  end
end
dofile("init.lua")

local PATIENCE = 30000

local function wait_for(what, holds)
  assert(vim.wait(PATIENCE, holds, 20), "Waited in vain for " .. what)
end

--- Puts the cursor on the first match of `pattern`, and asks about that place.
local function ask(method, pattern, more)
  assert(vim.fn.search(pattern, "cw") > 0, pattern)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.range = { start = params.position, ["end"] = params.position }
  local answers = vim.lsp.buf_request_sync(0, "textDocument/" .. method, vim.tbl_extend("force", params, more or {}), PATIENCE)
  local _, answer = next(answers)
  return answer.result or (answer.error or answer.err).message
end

local function underlined()
  return vim.tbl_map(function(fault)
    return vim.fn.getline(fault.lnum + 1):sub(fault.col + 1, fault.end_col)
  end, vim.diagnostic.get(0))
end

local function write()
  local seen = {}
  vim.cmd("edit places/quay.ans")
  vim.fn.append("$", { "scene(\"shed\")", "\t| 🐐 {gold coin} left." })
  wait_for("a fault", function() return #underlined() > 0 end)
  seen.underlined = underlined()

  local fixes = ask("codeAction", "gold coin}", { context = { diagnostics = {} } })
  vim.lsp.util.apply_workspace_edit(fixes[1].edit, "utf-16")
  wait_for("no fault", function() return #underlined() == 0 end)
  seen.hover = ask("hover", "🐐 {gold \\zscoins").contents.value
  seen.signature = ask("signatureHelp", "pay(\\zs").signatures[1].label
  seen.definition = vim.uri_to_fname(ask("definition", "\"\\zsinn")[1].uri):match("[^/\\]*$")
  seen.references = #ask("references", "the quay", { context = { includeDeclaration = true } })
  seen.symbols = vim.tbl_map(function(symbol) return symbol.name end, ask("documentSymbol", "scene"))
  seen.refusal = ask("rename", "go to", { newName = "walk" })

  vim.fn.append("$", "\tgo to(\"the q\")")
  for _, offer in ipairs(ask("completion", "the q\\zs\"")) do
    if offer.label == "the quay" then
      vim.lsp.util.apply_text_edits({ offer.textEdit }, vim.api.nvim_get_current_buf(), "utf-16")
    end
  end
  vim.lsp.util.apply_workspace_edit(ask("rename", "{\\zsgold coins", { newName = "écus" }), "utf-16")
  vim.cmd("silent wall")
  return seen
end

function Session()
  local _, seen = xpcall(write, debug.traceback)
  io.stdout:write(vim.json.encode(seen))
  vim.cmd("qall!")
end
