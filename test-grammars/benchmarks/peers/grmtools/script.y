/* The language of the script example, as an LR(1) generator needs it: patterns are covered by
   expressions, and the rules marked `NoBrace` keep an object from starting a statement or a body. */
%start Program
%left '||'
%left '&&'
%nonassoc '==' '!=' '<' '>' '<=' '>='
%left '+' '-'
%left '*' '/' '%'
%right '!'
%right '**'
%%
Program -> ():  {} | Program Statement {};
Statement -> (): 'let' Primary '=' Assignment ';' {} | 'if' '(' Sequence ')' Statement {}
    | 'if' '(' Sequence ')' Statement 'else' Statement {}
    | 'for' '(' 'let' Primary 'of' Assignment ')' Statement {}
    | 'while' '(' Sequence ')' Statement {} | 'return' ';' {} | 'return' Sequence ';' {}
    | Block {} | SequenceNoBrace ';' {};
Block -> (): '{' Program Statement '}' {};
Sequence -> (): Assignment {} | Sequence ',' Assignment {};
Assignment -> (): Operation {} | Operation '?' Assignment ':' Assignment {}
    | Primary '=' Assignment {} | Postfix '=>' Body {} | '(' ')' '=>' Body {};
Operation -> (): Postfix {} | '-' Operation %prec '!' {} | '!' Operation {}
    | Operation '||' Operation {} | Operation '&&' Operation {} | Operation '==' Operation {}
    | Operation '!=' Operation {} | Operation '<' Operation {} | Operation '>' Operation {}
    | Operation '<=' Operation {} | Operation '>=' Operation {} | Operation '+' Operation {}
    | Operation '-' Operation {} | Operation '*' Operation {} | Operation '/' Operation {}
    | Operation '%' Operation {} | Operation '**' Operation {};
Postfix -> (): Primary {} | Postfix '(' Items ')' {} | Postfix '[' Sequence ']' {}
    | Postfix '.' Name {};
SequenceNoBrace -> (): AssignmentNoBrace {} | SequenceNoBrace ',' Assignment {};
AssignmentNoBrace -> (): OperationNoBrace {} | OperationNoBrace '?' Assignment ':' Assignment {}
    | PrimaryNoBrace '=' Assignment {} | PostfixNoBrace '=>' Body {} | '(' ')' '=>' Body {};
OperationNoBrace -> (): PostfixNoBrace {} | '-' Operation %prec '!' {} | '!' Operation {}
    | OperationNoBrace '||' Operation {} | OperationNoBrace '&&' Operation {}
    | OperationNoBrace '==' Operation {} | OperationNoBrace '!=' Operation {}
    | OperationNoBrace '<' Operation {} | OperationNoBrace '>' Operation {}
    | OperationNoBrace '<=' Operation {} | OperationNoBrace '>=' Operation {}
    | OperationNoBrace '+' Operation {} | OperationNoBrace '-' Operation {}
    | OperationNoBrace '*' Operation {} | OperationNoBrace '/' Operation {}
    | OperationNoBrace '%' Operation {} | OperationNoBrace '**' Operation {};
PostfixNoBrace -> (): PrimaryNoBrace {} | PostfixNoBrace '(' Items ')' {}
    | PostfixNoBrace '[' Sequence ']' {} | PostfixNoBrace '.' Name {};
Body -> (): AssignmentNoBrace {} | Block {};
Primary -> (): PrimaryNoBrace {} | '{' Properties '}' {};
PrimaryNoBrace -> (): Name {} | 'NUMBER' {} | 'STRING' {} | '[' Items ']' {} | '(' Sequence ')' {};
Items -> ():  {} | Sequence {} | Sequence ',' {};
Properties -> ():  {} | Property {} | Property ',' Properties {};
Property -> (): Name {} | Name '=' Assignment {} | Name ':' Assignment {};
Name -> (): 'IDENTIFIER' {} | 'async' {} | 'of' {};
