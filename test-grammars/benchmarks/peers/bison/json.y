%define api.pure full
%define api.value.type {int64_t}
%param {Stream *stream}
%token STRING 300 SCALAR 301
%code top {
#include "tokens.h"
#define yyerror(stream, message) ((void)0)
#ifdef READY_MADE
#define yyparse parse_json_tokens
#define yylex next_token
#else
#define yyparse parse_json_text
#endif
}
%code {
#ifndef READY_MADE
#include "json.l.c"
#endif
}
%%
document: value { stream->result = $1; };
value: STRING { $$ = 1; } | SCALAR { $$ = 1; }
     | '[' ']' { $$ = 1; } | '[' items ']' { $$ = $2 + 1; }
     | '{' '}' { $$ = 1; } | '{' members '}' { $$ = $2 + 1; };
items: value | items ',' value { $$ = $1 + $3; };
members: STRING ':' value { $$ = $3; } | members ',' STRING ':' value { $$ = $1 + $5; };
%%
#ifndef READY_MADE
/* `text` ends in two zero bytes, so that flex scans it in place. */
int64_t count_json_text(char *text, size_t length) {
    Stream stream = { 0, 0, -1 };
    YY_BUFFER_STATE buffer = yy_scan_buffer(text, length);
    yyparse(&stream);
    yy_delete_buffer(buffer);
    return stream.result;
}
#endif
