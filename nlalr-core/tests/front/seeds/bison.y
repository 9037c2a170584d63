%{ #include "é.h" %}
%union { int n; }
%token <n> NUM 258 "number"
%token IF ELSE
%left '+' '-'
%precedence NEG
%nonassoc ELSE
%start file
%%
file : %empty | file statement ';' | file error '\n' ;
statement[s] : IF sum { enter("}"); } statement /* c */
  | IF sum statement ELSE statement { $$ = '{'; } // c
  | sum
sum : sum '+' sum | '-' sum %prec NEG | "number" ;
%%
int main() {}
