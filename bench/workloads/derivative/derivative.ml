type expr =
  | Num of int
  | Var of char
  | Ln of expr
  | Add of expr * expr
  | Mul of expr * expr
  | Pow of expr * expr

let plus a b =
  match (a, b) with
  | Num m, Num n -> Num (m + n)
  | Num 0, _ -> b
  | _, Num 0 -> a
  | _ -> Add (a, b)

let times a b =
  match (a, b) with
  | Num m, Num n -> Num (m * n)
  | Num 0, _ | _, Num 1 -> a
  | _, Num 0 | Num 1, _ -> b
  | _ -> Mul (a, b)

let power a b = match b with Num 0 -> Num 1 | Num 1 -> a | _ -> Pow (a, b)

let rec derive e =
  match e with
  | Num _ -> Num 0
  | Var name -> Num (if name = 'x' then 1 else 0)
  | Add (a, b) -> plus (derive a) (derive b)
  | Mul (a, b) -> plus (times a (derive b)) (times b (derive a))
  | Ln a -> times (derive a) (power a (Num (-1)))
  | Pow (a, b) ->
      plus
        (times (times b (derive a)) (power a (plus b (Num (-1)))))
        (times (times e (Ln a)) (derive b))

let rec leaves = function
  | Num _ | Var _ -> 1
  | Ln a -> leaves a
  | Add (a, b) | Mul (a, b) | Pow (a, b) -> leaves a + leaves b

let rec nth e n = if n = 0 then e else nth (derive e) (n - 1)

let () = Printf.printf "%d\n" (leaves (nth (Pow (Var 'x', Var 'x')) (int_of_string Sys.argv.(1))))
