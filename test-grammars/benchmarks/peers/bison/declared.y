%define api.pure full
%define api.value.type {int64_t}
%param {Stream *stream}
%token NUMBER 300
%code top {
#include "tokens.h"
#define yyerror(stream, message) ((void)0)
#define yyparse parse_declared
#define yylex next_token
}
%left '?'
%left '|'
%left '^'
%left '&'
%left '='
%left '<'
%left 'r'
%left '-'
%left '+'
%left '*'
%%
whole: e { stream->result = $1; };
e: NUMBER | '(' e ')' { $$ = $2; }
 | e '*' e { $$ = (uint64_t)$1 * $3; }
 | e '+' e { $$ = (uint64_t)$1 + $3; }
 | e '-' e { $$ = (uint64_t)$1 - $3; }
 | e 'r' e { $$ = ($1 >> 1) ^ $3; }
 | e '<' e { $$ = $1 < $3 ? $1 : $3; }
 | e '=' e { $$ = $1 > $3 ? $1 : $3; }
 | e '&' e { $$ = $1 & ~$3; }
 | e '^' e { $$ = $1 ^ $3; }
 | e '|' e { $$ = $1 | $3; }
 | e '?' e { $$ = (uint64_t)$1 + ($3 >> 2); }
 ;
