//! The forms of each language. `I`, `B` and `S` are integers, booleans and strings, `F` is a
//! function on integers, `O` an object and `L` a list of integers.

use super::generate::Syntax;

pub const MICROCAML: Syntax = Syntax {
    name: "microcaml",
    program: "def $+F = $F0 ;; $! \n def $+T = $T0 ;; $! \n $I0 ;; \n $S0 ;;",
    long_expression: "let $+I = $I0 in $! \n let $+F = $F0 in $! \n let $+S = $S0 in $! \n \
        let $+T = $T0 in $! \n let $+B = $B0 in $! \n let $+I = $I0 in $! \n if $B0 then $I0 else $I0",
    types: "IIBSF",
    leaves: &[
        ('I', "1"),
        ('I', "42"),
        ('I', "(-3)"),
        ('B', "true"),
        ('B', "false"),
        ('S', "\"s\""),
        ('F', "( fun $+I -> $! $I0 )"),
    ],
    forms: &[
        ('R', 0, "let $+T = $T0 in $! \n $R0"),
        ('R', 0, "if $B0 \t then $R0 \n else $R0"),
        ('R', 8, "( fun $+T -> $! $R0 $- ) $T9"),
        ('R', 0, "let id = fun x -> x in if id $B9 then id $R9 else $R0"),
        (
            'R',
            0,
            "let rec loop = fun n -> \t if n <= 0 then $R0 \n else loop ( n - 1 ) \r in loop 30",
        ),
        ('I', 4, "$I5 + $I4"),
        ('I', 4, "$I5 - $I5"),
        ('I', 5, "$I6 * $I6"),
        ('I', 5, "$I6 / 2"),
        ('I', 8, "$F9 $I9"),
        ('I', 8, "( ( fun f -> fun x -> f ( f x ) ) $F9 ) $I9"),
        ('I', 0, "let rec sum = fun n -> if n = 0 then $I0 else $I5 + sum ( n - 1 ) in sum 3"),
        ('B', 3, "$I4 < $I4"),
        ('B', 2, "$S3 = $S3"),
        ('B', 2, "$I3 <> $I3"),
        ('B', 1, "$B2 && $B1"),
        ('B', 0, "$B1 || $B1"),
        ('B', 7, "not $B7"),
        ('S', 6, "$S7 ^ $S6"),
        ('F', 0, "fun $+I -> $! $I0"),
    ],
    vocabulary: "let rec in if then else fun -> def ;; ( ) = + - * / ^ < <> && || not 7 true \"t\" y",
};

pub const RUBE06: Syntax = Syntax {
    name: "rube06",
    program: "class A < Object \t def m ( n ) n . + ( 1 ) end \n def k ( ) self end \r end \n \
        class B < A \t def p ( $+I , $+S ) $! \t $I0 \r end $- \n def q ( $+O ) $! \t $S0 \r end $- \r end \n \
        ( new B ) . p ( $I0 , $S0 ) ; \n ( new B ) . q ( $O0 )",
    long_expression: "class A < Object def m ( n ) n end def k ( ) self end end \n \
        $I1 ; \n $S1 ; \n $O1 ; \n $B1 ; \n $I1 ; \n $T1 ; \n if $B0 then $I0 else $I0 end",
    types: "IIBSO",
    leaves: &[
        ('I', "1"),
        ('I', "42"),
        ('B', "true"),
        ('B', "false"),
        ('S', "\"s\""),
        ('O', "( new A )"),
    ],
    forms: &[
        ('R', 2, "if $B0 then \t $R0 \r else \t $R0 \r end"),
        ('R', 0, "$T1 ; \n $R0"),
        ('R', 0, "$O2 . f = ( $T0 ) ; $R0"),
        ('I', 2, "$I2 . + ( $I0 )"),
        ('I', 2, "$I2 . * ( $I0 )"),
        ('I', 2, "$O2 . m ( $I0 )"),
        ('B', 2, "$S2 . match ( /s*/ )"),
        ('S', 2, "$I2 . to_s ( )"),
        ('O', 2, "$O2 . k ( )"),
    ],
    vocabulary: "class def end if then else new ( ) . , ; = < 7 true \"t\" y",
};

pub const RUBE08: Syntax = Syntax {
    name: "rube08",
    program: "a = class \t def m ( n ) @f = n ; @f end \n def k ( ) self end \r end ; \n \
        b = class \t def p ( $+I , $+O , a ) $! \t $I0 \r end $- \n def q ( $+S , a ) $! \t $S0 \r end $- \r end ; \n \
        b . new ( ) . p ( $I0 , $O0 , a ) ; \n b . new ( ) . q ( $S0 , a )",
    long_expression: "a = class def m ( n ) n end def k ( ) self end end ; \n $+I = $I1 ; $! \n $+S = $S1 ; $! \n \
        $+O = $O1 ; $! \n $+T = $T1 ; $! \n $+I = $I1 ; $! \n if $B0 then $I0 else $I0 end",
    types: "IIBSO",
    leaves: &[
        ('I', "1"),
        ('I', "42"),
        ('B', "nil"),
        ('B', "1"),
        ('S', "\"s\""),
        ('O', "a . new ( )"),
    ],
    forms: &[
        ('R', 2, "if $B0 then \t $R0 \r else \t $R0 \r end"),
        ('R', 0, "$+T = $T1 ; $! \n $R0"),
        ('R', 0, "$S2 . print ( ) ; \n $R0"),
        ('I', 2, "$I2 . + ( $I0 )"),
        ('I', 2, "$I2 . - ( $I0 )"),
        ('I', 2, "$S2 . length ( )"),
        ('I', 2, "$O2 . m ( $I0 )"),
        ('B', 2, "$I2 . lt? ( $I0 )"),
        ('B', 2, "$T2 . equal? ( $T0 )"),
        ('S', 2, "$I2 . to_s ( )"),
        ('S', 2, "$S2 . + ( $S0 )"),
        ('O', 2, "$O2 . k ( )"),
    ],
    vocabulary: "class def end if then else nil ( ) . , ; = @f 7 \"t\" y",
};

pub const SCHEME: Syntax = Syntax {
    name: "scheme",
    program: "( define $+F \t $F0 ) $! \r ( define $+T \t $T0 ) $! \r ( display \t $I0 ) \r ( display \t $L0 )",
    long_expression: "( list \t $I0 \n $S0 \n $L0 \n $B0 \n $I0 \n $T0 \n $I0 )",
    types: "IIBSFL",
    leaves: &[
        ('I', "1"),
        ('I', "42"),
        ('B', "#t"),
        ('B', "#f"),
        ('S', "\"s\""),
        ('L', "' ( 1 2 )"),
        ('L', "' ( )"),
        ('F', "abs"),
    ],
    forms: &[
        ('R', 0, "( let ( ( $+T $T0 ) ) $! \t $R0 )"),
        ('R', 0, "( if $B0 \t $R0 \n $R0 )"),
        ('R', 0, "( cond \t ( $B0 $R0 ) \n ( else $R0 ) )"),
        ('R', 0, "( let loop ( ( n 3 ) ) \t ( if ( = n 0 ) $R0 ( loop ( - n 1 ) ) ) )"),
        ('I', 0, "( + $I0 $I0 )"),
        ('I', 0, "( $F0 $I0 )"),
        ('I', 0, "( length $L0 )"),
        ('I', 0, "( let ( ( $+L $L0 ) ) $! \t ( if ( null? $name ) $I0 ( car $name ) ) )"),
        (
            'I',
            0,
            "( let ( ( v ( if $B0 1 \"s\" ) ) ) \t ( if ( number? v ) ( + v 1 ) ( string-length v ) ) )",
        ),
        ('B', 0, "( < $I0 $I0 )"),
        ('B', 0, "( and $B0 $B0 )"),
        ('B', 0, "( null? $L0 )"),
        ('S', 0, "( string-append $S0 $S0 )"),
        ('F', 0, "( lambda ( $+I ) $! \t $I0 )"),
        ('L', 0, "( cons $I0 $L0 )"),
        ('L', 0, "( map $F0 $L0 )"),
    ],
    vocabulary: "( ) ( ) ' . define lambda if let 7 #t \"t\" y",
};

pub const ALL: [&Syntax; 4] = [&MICROCAML, &RUBE06, &RUBE08, &SCHEME];
