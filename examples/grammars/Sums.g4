// In ANTLR's notation, an earlier alternative binds tighter: terp grammar parse Sums.g4 -e '1 - 2 * 3'
grammar Sums;

sum : <assoc=right> sum '^' sum
    | sum '*' sum
    | sum ('+' | '-') sum
    | NUMBER
    ;

NUMBER : DIGIT+ ;
fragment DIGIT : [0-9] ;
COMMENT : '/*' .*? '*/' -> skip ;
SPACE : [ \t\r\n]+ -> skip ;
