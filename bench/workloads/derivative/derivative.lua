local function is(e, n) return e[1] == "num" and e[2] == n end

local function plus(a, b)
  if a[1] == "num" and b[1] == "num" then return { "num", a[2] + b[2] } end
  if is(a, 0) then return b end
  if is(b, 0) then return a end
  return { "add", a, b }
end

local function times(a, b)
  if a[1] == "num" and b[1] == "num" then return { "num", a[2] * b[2] } end
  if is(a, 0) or is(b, 1) then return a end
  if is(b, 0) or is(a, 1) then return b end
  return { "mul", a, b }
end

local function power(a, b)
  if is(b, 0) then return { "num", 1 } end
  if is(b, 1) then return a end
  return { "pow", a, b }
end

local function derive(e)
  local tag, a, b = e[1], e[2], e[3]
  if tag == "num" then return { "num", 0 } end
  if tag == "var" then return { "num", a == "x" and 1 or 0 } end
  if tag == "add" then return plus(derive(a), derive(b)) end
  if tag == "mul" then return plus(times(a, derive(b)), times(b, derive(a))) end
  if tag == "ln" then return times(derive(a), power(a, { "num", -1 })) end
  return plus(
    times(times(b, derive(a)), power(a, plus(b, { "num", -1 }))),
    times(times(e, { "ln", a }), derive(b))
  )
end

local function leaves(e)
  local tag = e[1]
  if tag == "num" or tag == "var" then return 1 end
  if tag == "ln" then return leaves(e[2]) end
  return leaves(e[2]) + leaves(e[3])
end

local e = { "pow", { "var", "x" }, { "var", "x" } }
for _ = 1, tonumber(arg[1]) do e = derive(e) end
print(leaves(e))
