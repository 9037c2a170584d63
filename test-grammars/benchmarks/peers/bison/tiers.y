%define api.pure full
%define api.value.type {int64_t}
%param {Stream *stream}
%token NUMBER 300
%code top {
#include "tokens.h"
#define yyerror(stream, message) ((void)0)
#define yyparse parse_tiers
#define yylex next_token
}
%%
whole: t10 { stream->result = $1; };
t0: NUMBER | '(' t10 ')' { $$ = $2; };
t1: t0 | t1 '*' t0 { $$ = (uint64_t)$1 * $3; };
t2: t1 | t2 '+' t1 { $$ = (uint64_t)$1 + $3; };
t3: t2 | t3 '-' t2 { $$ = (uint64_t)$1 - $3; };
t4: t3 | t4 'r' t3 { $$ = ($1 >> 1) ^ $3; };
t5: t4 | t5 '<' t4 { $$ = $1 < $3 ? $1 : $3; };
t6: t5 | t6 '=' t5 { $$ = $1 > $3 ? $1 : $3; };
t7: t6 | t7 '&' t6 { $$ = $1 & ~$3; };
t8: t7 | t8 '^' t7 { $$ = $1 ^ $3; };
t9: t8 | t9 '|' t8 { $$ = $1 | $3; };
t10: t9 | t10 '?' t9 { $$ = (uint64_t)$1 + ($3 >> 2); };
