-- A tree is false or { colour, left, key, right }.
local function is_red(tree) return tree and tree[1] == "red" end

local function rotated(a, x, b, y, c, z, d)
  return { "red", { "black", a, x, b }, y, { "black", c, z, d } }
end

local function balance_left(left, key, right)
  if is_red(left) then
    local a, x, b = left[2], left[3], left[4]
    if is_red(a) then return rotated(a[2], a[3], a[4], x, b, key, right) end
    if is_red(b) then return rotated(a, x, b[2], b[3], b[4], key, right) end
  end
  return { "black", left, key, right }
end

local function balance_right(left, key, right)
  if is_red(right) then
    local a, x, b = right[2], right[3], right[4]
    if is_red(a) then return rotated(left, key, a[2], a[3], a[4], x, b) end
    if is_red(b) then return rotated(left, key, a, x, b[2], b[3], b[4]) end
  end
  return { "black", left, key, right }
end

local function add(tree, new)
  if not tree then return { "red", false, new, false } end
  local colour, left, key, right = tree[1], tree[2], tree[3], tree[4]
  if new < key then
    if colour == "black" then return balance_left(add(left, new), key, right) end
    return { "red", add(left, new), key, right }
  elseif new > key then
    if colour == "black" then return balance_right(left, key, add(right, new)) end
    return { "red", left, key, add(right, new) }
  end
  return tree
end

local function depths(tree, depth)
  if not tree then return 0 end
  return depth + depths(tree[2], depth + 1) + depths(tree[4], depth + 1)
end

local tree = false
for n = 0, tonumber(arg[1]) - 1 do
  local root = add(tree, n * 48271 % 16777213)
  tree = { "black", root[2], root[3], root[4] }
end
print(depths(tree, 1))
