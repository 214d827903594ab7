if exists("b:current_syntax")
  finish
endif

syntax iskeyword @,48-57,_,!,192-255
syntax keyword gingerEnd !in !out
syntax keyword gingerForm !if !and !or !match !recur !quote !code !macro !import !extern !param
syntax keyword gingerConstant !true !false !nil
syntax match gingerBuiltin /\<!\k*/
syntax match gingerConstant /'\k\+/
syntax match gingerNumber /-\?\<\(0x\x\+\|\d\+\(\.\d\+\)\?\([eE][+-]\?\d\+\)\?\)/
syntax match gingerKey /?\?\.\K\k*\|\<\K\k*\ze:/
syntax match gingerOperator /=>\|[<=~]\|\.\.\./
syntax match gingerGuard /\s\zsif\ze\s\+[^ <=]/
syntax match gingerComment /\*.*\|\%^#!.*/
syntax region gingerString start=/"/ skip=/\\./ end=/"\|$/

" In a formula or a hole, `*` is an operator and `!` is no letter. A `;` ends one that was left open.
syntax cluster gingerInFormula contains=gingerString,gingerTemplate,gingerBrackets,gingerNumber,gingerWord,gingerSign
syntax region gingerFormula matchgroup=gingerDelimiter start=/\$(/ end=/)\|\ze;/ contains=@gingerInFormula
syntax region gingerBrackets contained start=/(/ end=/)\|\ze;/ contains=@gingerInFormula
syntax region gingerBrackets contained start=/{/ end=/}\|\ze;/ contains=@gingerInFormula
syntax region gingerTemplate start=/\$"/ end=/"\|$/ contains=gingerHole,gingerEscape
syntax region gingerHole contained matchgroup=gingerDelimiter start=/{/ end=/}\|\ze;/ contains=@gingerInFormula
syntax match gingerEscape contained /{{\|}}\|\\./
syntax match gingerSign contained /[-+*\/%<>=!?:|~]\|\.\.\./
syntax match gingerCall contained /\<\%(!\@!\K\)\k*\ze(/
syntax match gingerWord contained /\<\%(and\|or\|not\|in\|if\)\>/
syntax match gingerLiteral contained /\<\%(true\|false\|null\)\>\|'\%(!\@!\k\)\+/
syntax match gingerStep contained /?\?\.\%(!\@!\K\)\%(!\@!\k\)*/
syntax cluster gingerInFormula add=gingerCall,gingerLiteral,gingerStep
syntax sync minlines=100

highlight default link gingerEnd Special
highlight default link gingerForm Keyword
highlight default link gingerConstant Constant
highlight default link gingerBuiltin Function
highlight default link gingerNumber Number
highlight default link gingerOperator Operator
highlight default link gingerComment Comment
highlight default link gingerString String
highlight default link gingerKey Identifier
highlight default link gingerStep Identifier
highlight default link gingerGuard Keyword
highlight default link gingerTemplate String
highlight default link gingerEscape SpecialChar
highlight default link gingerDelimiter Special
highlight default link gingerSign Operator
highlight default link gingerWord Keyword
highlight default link gingerCall Function
highlight default link gingerLiteral Constant

let b:current_syntax = "ginger"
