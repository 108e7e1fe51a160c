//! The names that other Schemes bind and ours does not, so that none is taken for a misspelling.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Elsewhere {
    Procedure,
    /// Its operands are not expressions.
    Form,
    /// A form after which any name may be bound.
    Definer,
}

#[rustfmt::skip]
const NAMES: &[(&str, Elsewhere, &str)] = &[
    ("R7RS", Elsewhere::Definer, "\
        define-library include-ci include-library-declarations cond-expand"),
    ("R7RS", Elsewhere::Form, "\
        case-lambda delay-force guard parameterize syntax-error"),
    ("R7RS", Elsewhere::Procedure, "\
        angle binary-port? bytevector bytevector-append bytevector-copy bytevector-copy! \
        bytevector-length bytevector-u8-ref bytevector-u8-set! bytevector? call-with-input-file \
        call-with-output-file call-with-port char-ready? close-input-port close-output-port \
        close-port command-line current-error-port current-input-port delete-file emergency-exit \
        environment eof-object eof-object? error-object-irritants error-object-message \
        error-object? error? features file-error? file-exists? get-environment-variable \
        get-environment-variables get-output-bytevector get-output-string imag-part \
        input-port-open? input-port? magnitude make-bytevector make-parameter make-polar \
        make-rectangular null-environment open-binary-input-file open-binary-output-file \
        open-input-bytevector open-input-file open-input-string open-output-bytevector \
        open-output-file open-output-string output-port-open? output-port? peek-char peek-u8 \
        port? raise raise-continuable rationalize read read-bytevector read-bytevector! \
        read-char read-error? read-line read-string read-u8 real-part string->utf8 textual-port? \
        u8-ready? utf8->string with-exception-handler with-input-from-file with-output-to-file \
        write-bytevector write-shared write-simple write-u8"),
    ("R6RS", Elsewhere::Definer, "\
        library define-condition-type define-enumeration"),
    ("R6RS", Elsewhere::Form, "\
        syntax syntax-case quasisyntax unsyntax unsyntax-splicing with-syntax identifier-syntax"),
    ("R6RS", Elsewhere::Procedure, "\
        assertion-violation assp bitwise-and bitwise-ior bitwise-not bitwise-xor datum->syntax \
        div div-and-mod exists for-all hashtable-contains? hashtable-delete! hashtable-keys \
        hashtable-ref hashtable-set! hashtable-size hashtable-update! make-eq-hashtable \
        make-eqv-hashtable make-hashtable memp put-string remp remq remv syntax->datum \
        vector-sort"),
    ("SRFI 1", Elsewhere::Procedure, "\
        alist-cons alist-copy any append-reverse break circular-list concatenate count delete! \
        delete-duplicates drop drop-right drop-while eighth every filter! filter-map find \
        find-tail last list-index list-tabulate lset-adjoin lset-difference lset-intersection \
        lset-union ninth partition reduce-right remove seventh sixth span split-at take \
        take-right take-while tenth unfold zip"),
    ("MIT Scheme", Elsewhere::Definer, "\
        define-structure define-integrable load-option"),
    ("MIT Scheme", Elsewhere::Form, "\
        access declare default-object? er-macro-transformer fluid-let named-lambda \
        rsc-macro-transformer sc-macro-transformer the-environment"),
    ("MIT Scheme", Elsewhere::Procedure, "\
        1d-table/get 1d-table/put! 2d-get 2d-put! bkpt char->digit condition/report-string \
        del-assoc del-assq digit->char except-last-pair false? fresh-line \
        generate-uninterned-symbol hash-table->alist hash-table-count hash-table-keys \
        hash-table-update! hash-table-update!/default hash-table-values hash-table-walk \
        hash-table/datum-list hash-table/key-list list-search-positive make-initialized-list \
        make-initialized-vector make-strong-eqv-hash-table nearest-repl/environment pp \
        reduce-left string-pad-left string-pad-right string-search-all string-search-forward \
        sublist subvector vector-binary-search vector-grow with-timings write-line \
        hash-table-size hash-table-contains? hash-table-exists? vector-count vector-head \
        vector-tail vector-first vector-last with-values"),
    ("Guile", Elsewhere::Definer, "\
        define* define-macro define-module define-public defmacro define-class define-method"),
    ("Guile", Elsewhere::Form, "\
        and-let* cut cute false-if-exception lambda* let-optional receive while #?="),
    ("Guile", Elsewhere::Procedure, "\
        acons ash assoc-ref assoc-set! assq-ref assq-set! assv-ref call-with-escape-continuation \
        call-with-output-string call/ec catch compose const current-module current-time defined? \
        get-internal-real-time get-internal-run-time gettimeofday hash-count hash-for-each \
        hash-map->list hashq-ref hashq-set! logand logior logxor merge object->string \
        pretty-print primitive-eval primitive-load simple-format sleep sort! string-concatenate \
        string-contains string-index string-pad string-prefix? string-reverse string-split \
        string-suffix? string-trim throw usleep with-output-to-string \
        acosh asinh atanh hashv-ref hashv-set! string-count vector-sort!"),
    ("Common Lisp", Elsewhere::Definer, "defun defvar defparameter"),
    ("Racket", Elsewhere::Definer, "\
        struct define-struct define/contract define/match define-for-syntax begin-for-syntax \
        match-define module module+ module*"),
    ("Racket", Elsewhere::Form, "\
        for for* for*/list for/and for/first for/fold for/hash for/list for/or for/sum \
        for/vector let/cc let/ec local match match* match-lambda match-let stream-cons thunk \
        time trace with-handlers"),
    ("Racket", Elsewhere::Procedure, "\
        add1 andmap argmax argmin arithmetic-shift box build-list build-string build-vector \
        check-eq? check-equal? check-expect check-false check-true cons? \
        current-inexact-milliseconds current-milliseconds curry displayln empty empty-stream \
        empty? eprintf exact-floor exact-round filter-not findf flatten foldl foldr fprintf hash \
        hash-has-key? hash-keys hash-set hash-update! in-list in-naturals in-range index-of \
        list* make-base-namespace make-hash mcar mcdr mcons null ormap pi print printf println \
        range remove* remove-duplicates rest set-box! set-mcar! set-mcdr! sgn shuffle sqr \
        stream-empty? string-contains? string-replace sub1 unbox void void? writeln ~a \
        list-set"),
];

/// Who has a name, and as what.
pub(crate) fn elsewhere(name: &str) -> Option<(&'static str, Elsewhere)> {
    NAMES.iter().find(|(.., names)| is_among(name, names)).map(|&(home, kind, _)| (home, kind))
}

pub(crate) fn is_definer(name: &str) -> bool {
    let mut definers = NAMES.iter().filter(|&&(_, kind, _)| kind == Elsewhere::Definer);
    definers.any(|(.., names)| is_among(name, names))
}

fn is_among(name: &str, names: &str) -> bool {
    names.contains(name) && names.split(' ').any(|known| known == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn none_is_ours() {
        for name in NAMES.iter().flat_map(|(.., names)| names.split(' ')) {
            assert!(
                !name.is_empty() && !crate::lang::scheme::syntax::lacking::is_only_in_sicp(name),
                "{name}"
            );
        }
    }
}
