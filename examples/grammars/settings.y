/* Its lexer is settings.l: terp grammar parse settings.y --lexer settings.l -e 'size = 12;' */
%token NAME NUMBER STRING

%%

settings: %empty | settings NAME '=' value ';' ;
value: NUMBER | STRING ;
