/* The lexer for settings.y, in flex's notation. */
%x COMMENT QUOTED
digit [0-9]

%%

[a-z]+          return NAME;
{digit}+        { yylval = atoi(yytext); return NUMBER; }
\"              BEGIN(QUOTED);
<QUOTED>\"      { BEGIN(INITIAL); return STRING; }
<QUOTED>\\?.    append(yytext);
"/*"            BEGIN(COMMENT);
<COMMENT>"*/"   BEGIN(INITIAL);
<COMMENT>.|\n   ;
[ \t\n]         ;
.               return yytext[0];
