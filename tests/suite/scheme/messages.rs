//! What a user reads.

use crate::support::assert_transcript;

#[test]
fn syntax_errors() {
    assert_transcript!(
        "run --lang scheme",
        [
            "(define (f x)\n  (if (= x 0\n      1\n      2))\n(f 1)",
            "(display (+ 1 2\n(newline)",
            "(+ 1 2))",
            "(1 . 2 3)",
            "\"a\\qb\"",
            "1;; 2;;",
        ]
    );
}

#[test]
fn what_is_not_supported() {
    assert_transcript!(
        "run --lang scheme --message-format short",
        [
            "(* 3.14 .5)",
            "1/2",
            "'(1e3)",
            "(expt 2 -1)",
            "(define-syntax swap! (syntax-rules () ((_ a ...) a)))",
            "(call/cc (lambda (k) 1))",
            "#\\a #(1) `a",
            "(sqrt 4)",
        ]
    );
}

#[test]
fn malformed_forms() {
    assert_transcript!(
        "check - --lang scheme --message-format short",
        [
            "(if)\n(if 1 2 3 4)\n(define x)\n(define 1 2)\n(define (f))\n(lambda (x x) 1)\n(lambda (1) 1)\n(let (x 1) x)\n(let x)\n\
         (set! 1 2)\n(cond 1)\n(cond (else 1) (2 3))\n(case 1 (2 3))\n(quote)\n(when 1)\n()\n(f . x)\n(map if '(1))\n\
         (lambda () (if 1 (define x 2)))",
        ]
    );
}

#[test]
fn run_time_errors() {
    assert_transcript!(
        "run --lang scheme",
        [
            "(+ 1 \"two\")",
            "(< 1 2 #t)",
            "(/ 6 3 0)",
            "(define (area w h) (* w h))\n(area 1)",
            "(-)",
            "(define x 5)\n(x 1)",
            "(define (walk l) (+ (car l) (walk (cdr l))))\n(walk '(1 2 3))",
            "(map car '((1) 2))",
            "(cadr '(1))",
            "(length '(1 . 2))",
            "(list-ref '(a b) 2)",
            "(map + '(1) '(1 2))",
            "(set! total 1)",
            "(define (f) (define a b) (define b 1) a)\n(f)",
            "(+ 1 (display \"\"))",
            "(define (check n) (error \"too big:\" n \"items\"))\n(check 11)",
            "(let ((x)) x)",
        ]
    );
}
