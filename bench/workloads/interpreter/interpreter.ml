type expr =
  | Num of int
  | Var of int
  | Add of expr * expr
  | Mul of expr * expr
  | Half of expr
  | Odd of expr
  | Less of expr * expr
  | If of expr * expr * expr
  | Let of expr * expr
  | Count of expr * expr * expr

let rec look_up env depth =
  match env with
  | [] -> failwith "unbound"
  | value :: rest -> if depth = 0 then value else look_up rest (depth - 1)

let rec run e env =
  match e with
  | Num n -> n
  | Var depth -> look_up env depth
  | Add (a, b) -> run a env + run b env
  | Mul (a, b) -> run a env * run b env
  | Half a -> run a env / 2
  | Odd a -> run a env land 1
  | Less (a, b) -> if run a env < run b env then 1 else 0
  | If (test, yes, no) -> if run test env <> 0 then run yes env else run no env
  | Let (value, body) -> run body (run value env :: env)
  | Count (start, test, step) -> rounds test step (run start env) env 0

and rounds test step state env finished =
  let inner = state :: env in
  if run test inner = 0 then finished else rounds test step (run step inner) env (finished + 1)

let x = Var 0
let next = Let (Odd x, If (x, Add (Mul (Num 3, Var 1), Num 1), Half (Var 1)))
let program = Count (x, Less (Num 1, x), next)

let () =
  let total = ref 0 in
  for i = 1 to int_of_string Sys.argv.(1) do
    total := !total + run program [ i ]
  done;
  Printf.printf "%d\n" !total
