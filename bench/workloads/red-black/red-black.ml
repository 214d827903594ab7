type colour = Red | Black
type tree = Leaf | Node of colour * tree * int * tree

let balance_left left key right =
  match left with
  | Node (Red, Node (Red, a, x, b), y, c) | Node (Red, a, x, Node (Red, b, y, c)) ->
      Node (Red, Node (Black, a, x, b), y, Node (Black, c, key, right))
  | _ -> Node (Black, left, key, right)

let balance_right left key right =
  match right with
  | Node (Red, Node (Red, a, x, b), y, c) | Node (Red, a, x, Node (Red, b, y, c)) ->
      Node (Red, Node (Black, left, key, a), x, Node (Black, b, y, c))
  | _ -> Node (Black, left, key, right)

let rec add tree (fresh : int) =
  match tree with
  | Leaf -> Node (Red, Leaf, fresh, Leaf)
  | Node (colour, left, key, right) ->
      if fresh < key then
        if colour = Black then balance_left (add left fresh) key right
        else Node (Red, add left fresh, key, right)
      else if fresh > key then
        if colour = Black then balance_right left key (add right fresh)
        else Node (Red, left, key, add right fresh)
      else tree

let insert tree fresh =
  match add tree fresh with
  | Node (_, left, key, right) -> Node (Black, left, key, right)
  | Leaf -> assert false

let rec depths tree depth =
  match tree with
  | Leaf -> 0
  | Node (_, left, _, right) -> depth + depths left (depth + 1) + depths right (depth + 1)

let () =
  let tree = ref Leaf in
  for n = 0 to int_of_string Sys.argv.(1) - 1 do
    tree := insert !tree (n * 48271 mod 16777213)
  done;
  Printf.printf "%d\n" (depths !tree 1)
