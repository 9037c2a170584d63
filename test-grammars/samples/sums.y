%{
#include <stdio.h>
%}
%union { int number; }
%token <number> NUMBER
%left '+' '-'
%%
lines : %empty | lines sum '\n' { if ($2) { printf("}%d\n", $2); } }
sum   : NUMBER
      | sum '+' sum { $$ = $1 + $3; }
      | '-' sum %prec '+' ;
%%
int main(void) { return yyparse(); }
