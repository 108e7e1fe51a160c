/* A lexer for calculator.y, in flex's notation. */
%x COMMENT
%%
[0-9]+          { yylval = atoi(yytext); return NUMBER; }
[ \t\n]         ;
"/*"            BEGIN(COMMENT);
<COMMENT>"*/"   BEGIN(INITIAL);
<COMMENT>.|\n   ;
.               return yytext[0];
