if exists("b:current_syntax")
  finish
endif

syntax iskeyword @,48-57,_,!,192-255
syntax keyword gingerEnd !in !out
syntax keyword gingerForm !if !and !or !recur !quote !import
syntax keyword gingerConstant !true !false !nil
syntax match gingerBuiltin /\<!\k*/
syntax match gingerConstant /'\k\+/
syntax match gingerNumber /-\?\<\d\+\(\.\d\+\)\?\([eE][+-]\?\d\+\)\?/
syntax match gingerOperator /[<=]/
syntax match gingerComment /\*.*\|\%^#!.*/
syntax region gingerString start=/"/ skip=/\\./ end=/"\|$/

highlight default link gingerEnd Special
highlight default link gingerForm Keyword
highlight default link gingerConstant Constant
highlight default link gingerBuiltin Function
highlight default link gingerNumber Number
highlight default link gingerOperator Operator
highlight default link gingerComment Comment
highlight default link gingerString String

let b:current_syntax = "ginger"
