//! Text inside XML.

/// Whether XML 1.0 can hold a character at all.
pub(crate) fn can_hold(character: char) -> bool {
    matches!(character, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

/// Good for both content and quoted attributes. What XML cannot hold becomes U+FFFD.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for character in text.chars() {
        match character {
            '&' => escaped += "&amp;",
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '"' => escaped += "&quot;",
            _ if !can_hold(character) => escaped.push(char::REPLACEMENT_CHARACTER),
            _ if character.is_control() => escaped += &format!("&#{};", character as u32),
            _ => escaped.push(character),
        }
    }
    escaped
}
