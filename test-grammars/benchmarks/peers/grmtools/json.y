%start Value
%%
Value -> i64: 'STRING' { 1 } | 'NUMBER' { 1 } | 'true' { 1 } | 'false' { 1 } | 'null' { 1 }
    | '[' ']' { 1 } | '[' Items ']' { $2 + 1 } | '{' '}' { 1 } | '{' Members '}' { $2 + 1 };
Items -> i64: Value { $1 } | Items ',' Value { $1 + $3 };
Members -> i64: Member { $1 } | Members ',' Member { $1 + $3 };
Member -> i64: 'STRING' ':' Value { $3 };
