//! Output. There is one port.

use crate::lang::scheme::eval::fault::Fault;
use crate::lang::scheme::eval::printer::Style;
use crate::lang::scheme::eval::value::OUTPUT_PORT;
use crate::lang::scheme::eval::walk::Evaluator;
use crate::lang::scheme::eval::walk::builtin::Arguments;
use crate::lang::scheme::syntax::builtin::Builtin::*;
use crate::lang::scheme::syntax::builtin::Type;
use crate::runtime::{Kind, Outcome, Value};

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn output(&mut self, call: Arguments) -> Outcome {
        match call.builtin {
            DisplayTo | WriteString | WriteChar => {
                self.print(self.argument(call, 0), Style::Display, call.site)
            }
            WriteTo => self.print(self.argument(call, 0), Style::Write, call.site),
            NewlineTo => self.emit("\n", call.site),
            CurrentOutputPort => Ok(OUTPUT_PORT),
            Format => match self.argument(call, 0) {
                Value::TRUE | OUTPUT_PORT => {
                    self.formatted(call, 1).and_then(|text| self.emit(&text, call.site))
                }
                // Racket's has no destination.
                first if first == Value::FALSE || first.is(Kind::String) => {
                    let text = self.formatted(call, usize::from(first == Value::FALSE))?;
                    self.machine.new_string(&text, call.first, call.site)
                }
                _ => self.typed(call, 0, "`#t`, `#f` or a string", |_, _| None),
            },
            _ => Ok(Value::UNSPECIFIED),
        }
    }

    /// The argument `at` is a template, and those after it fill it in.
    fn formatted(&mut self, call: Arguments, at: usize) -> Outcome<String> {
        let template = self.of_type(call, at.min(call.count - 1), Type::String)?;
        let template = self.machine.heap.text(template).to_string();
        let (mut text, mut rest, mut items) = (String::new(), template.chars(), at + 1..call.count);
        let miscounted = |this: &mut Self| {
            this.blame(call, at, |it| Fault::WrongType(it, "one `~a` or `~s` for each value"))
        };
        while let Some(next) = rest.next() {
            match (next == '~').then(|| rest.next().map(|it| it.to_ascii_lowercase())) {
                None | Some(Some('~')) => text.push(next),
                Some(Some('%' | 'n')) => text.push('\n'),
                Some(Some(letter @ ('a' | 's' | 'd'))) => {
                    let index = items.next().ok_or_else(|| miscounted(self))?;
                    let style = if letter == 's' { Style::Write } else { Style::Display };
                    text += &self.show(self.argument(call, index), style, call.site)?;
                }
                Some(_) => {
                    return Err(self.fail(
                        Fault::Unsupported("directives other than `~a ~s ~d ~% ~~`"),
                        call.site,
                    ));
                }
            }
            if text.len() > self.machine.longest_text() {
                return Err(self.machine.out_of_memory(call.site));
            }
        }
        if items.is_empty() { Ok(text) } else { Err(miscounted(self)) }
    }
}
