local function make(item, depth)
  if depth == 0 then return false end
  return { make(2 * item, depth - 1), item, make(2 * item + 1, depth - 1) }
end

local function total(tree)
  if not tree then return 0 end
  return total(tree[1]) + tree[2] + total(tree[3])
end

local max_depth = tonumber(arg[1])
local long_lived, sum = make(1, max_depth), 0
for depth = 4, max_depth, 4 do
  for item = 0, (16 << (max_depth - depth)) - 1 do
    sum = sum + total(make(item, depth))
  end
end
print(("(%d, %d)"):format(sum, total(long_lived)))
