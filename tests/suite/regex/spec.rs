//! Every example in the specification, through the library.

use terp::regex::*;

fn nfa_ex() -> Nfa<i32> {
    Nfa {
        sigma: vec!['a'],
        qs: vec![0, 1, 2],
        q0: 0,
        fs: vec![2],
        delta: vec![(0, Some('a'), 1), (1, None, 2)],
    }
}

fn dfa_ex() -> Nfa<i32> {
    let delta = vec![(0, Some('a'), 1), (1, Some('b'), 0), (1, Some('c'), 2)];
    Nfa { sigma: vec!['a', 'b', 'c'], qs: vec![0, 1, 2], q0: 0, fs: vec![2], delta }
}

#[test]
fn move_examples() {
    let nfa = nfa_ex();
    assert_eq!(move_on(&nfa, &[0], Some('a')), [1]);
    assert!(move_on(&nfa, &[1], Some('a')).is_empty());
    assert!(move_on(&nfa, &[2], Some('a')).is_empty());
    assert_eq!(move_on(&nfa, &[0, 1], Some('a')), [1]);
    assert_eq!(move_on(&nfa, &[1], None), [2]);
    assert!(move_on(&Nfa { sigma: vec![], ..nfa }, &[0], Some('a')).is_empty());
}

#[test]
fn e_closure_examples() {
    assert_eq!(e_closure(&nfa_ex(), &[0]), [0]);
    assert_eq!(e_closure(&nfa_ex(), &[1]), [1, 2]);
    assert_eq!(e_closure(&nfa_ex(), &[2]), [2]);
    assert_eq!(e_closure(&nfa_ex(), &[0, 1]), [0, 1, 2]);
}

#[test]
fn accept_examples() {
    let dfa = nfa_to_dfa(&dfa_ex()).unwrap();
    for (text, verdict) in [("", false), ("ac", true), ("abc", false), ("abac", true)] {
        assert_eq!((accept(&dfa_ex(), text), accept(&dfa, text)), (verdict, verdict), "{text}");
    }
}

#[test]
fn subset_examples() {
    let dfa = dfa_ex();
    assert_eq!(new_states(&dfa, &[0]), [vec![1], vec![], vec![]]);
    assert_eq!(new_states(&dfa, &[0, 1]), [[1], [0], [2]]);
    let from = || vec![0, 1];
    assert_eq!(
        new_trans(&dfa, &[0, 1]),
        [(from(), Some('a'), vec![1]), (from(), Some('b'), vec![0]), (from(), Some('c'), vec![2])]
    );
    assert_eq!(new_finals(&dfa, &[0, 1, 2]), [[0, 1, 2]]);
    assert!(new_finals(&dfa, &[0, 1]).is_empty());
}

#[test]
fn the_closure_follows_the_move_in_the_order_of_sigma_and_the_dead_state_stays() {
    let nfa = Nfa { sigma: vec!['z', 'a'], ..nfa_ex() };
    assert_eq!(new_states(&nfa, &[0]), [vec![], vec![1, 2]]);
    let dfa = nfa_to_dfa(&nfa).unwrap();
    assert_eq!(
        (dfa.qs, dfa.fs, dfa.delta.len()),
        (vec![vec![0], vec![], vec![1, 2]], vec![vec![1, 2]], 6)
    );
}

#[test]
fn states_and_symbols_may_be_anything() {
    let delta = vec![
        (("locked", 0), Some("coin"), ("open", 1)),
        (("open", 1), Some("push"), ("locked", 0)),
    ];
    let turnstile = Nfa {
        sigma: vec!["coin", "push"],
        qs: vec![],
        q0: ("locked", 0),
        fs: vec![("locked", 0)],
        delta,
    };
    assert_eq!(examples(&turnstile, 2).unwrap().accepted, [vec![], vec!["coin", "push"]]);
    assert_eq!(
        difference(&turnstile, &nfa_to_dfa(&nfa_to_dfa(&turnstile).unwrap()).unwrap()),
        Ok(None)
    );
    assert_eq!(e_closure(&turnstile, &[("unheard of", 9)]), [("unheard of", 9)]);
}

#[test]
fn string_to_regexp_examples() {
    for (pattern, tree) in [
        ("a", "Char 'a'"),
        ("(a|b)", "Union (Char 'a', Char 'b')"),
        ("ab", "Concat (Char 'a', Char 'b')"),
        ("aab", "Concat (Char 'a', Concat (Char 'a', Char 'b'))"),
        ("(a|E)*", "Star (Union (Char 'a', Empty_String))"),
        (
            "(a|E)*(a|b)",
            "Concat (Star (Union (Char 'a', Empty_String)), Union (Char 'a', Char 'b'))",
        ),
        ("a|b|c", "Union (Char 'a', Union (Char 'b', Char 'c'))"),
        ("ab*|c", "Union (Concat (Char 'a', Star (Char 'b')), Char 'c')"),
    ] {
        assert_eq!(string_to_regexp(pattern).unwrap().to_string(), tree);
        assert_eq!(super::regex(&["ast", "--strict", pattern]).ok().trim_end(), tree);
    }
    assert_eq!(
        string_to_nfa("(a").unwrap_err().exception(),
        Some(terp::Exception::IllegalExpression)
    );
}
