local n, most, total = tonumber(arg[1]), 0, 0

local function flips(order)
  local stack, done = table.move(order, 1, n, 1, {}), 0
  while stack[1] ~= 1 do
    local i, j = 1, stack[1]
    while i < j do
      stack[i], stack[j] = stack[j], stack[i]
      i, j = i + 1, j - 1
    end
    done = done + 1
  end
  return done
end

local function visit(stack, depth)
  if depth == n then
    local needed = flips(stack)
    most, total = math.max(most, needed), total + needed
    return
  end
  for i = depth, n do
    stack[depth], stack[i] = stack[i], stack[depth]
    visit(stack, depth + 1)
    stack[depth], stack[i] = stack[i], stack[depth]
  end
end

local stack = {}
for i = 1, n do stack[i] = i end
visit(stack, 1)
print(("(%d, %d)"):format(most, total))
