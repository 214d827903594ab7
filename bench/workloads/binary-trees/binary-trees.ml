type tree = Leaf | Node of tree * int * tree

let rec make item depth =
  if depth = 0 then Leaf
  else Node (make (2 * item) (depth - 1), item, make ((2 * item) + 1) (depth - 1))

let rec total = function Leaf -> 0 | Node (left, item, right) -> total left + item + total right

let () =
  let max_depth = int_of_string Sys.argv.(1) in
  let long_lived = make 1 max_depth in
  let sum = ref 0 in
  for step = 1 to max_depth / 4 do
    let depth = 4 * step in
    for item = 0 to (16 lsl (max_depth - depth)) - 1 do
      sum := !sum + total (make item depth)
    done
  done;
  Printf.printf "(%d, %d)\n" !sum (total long_lived)
