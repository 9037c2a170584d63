%option noyywrap full 8bit never-interactive nounput noinput
%{
#define YY_DECL static int yylex(int64_t *value, Stream *stream)
%}
%%
[ \t\r\n]+
\"([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*\"  return STRING;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?|true|false|null  return SCALAR;
.  return yytext[0];
