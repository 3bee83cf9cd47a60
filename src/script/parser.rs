//! Reading commands.

use std::io::Read;

use super::commands::{self, Call, Command, Definition, Operation};
use super::lines::Lines;
use super::message::MessageCounter;
use super::{Cause, Error};
use crate::code::{BitWriter, Bits, Frequencies, Tree};
use crate::notation::rows::{split_row, split_word};
use crate::notation::{NewickReader, after_root, is_blank, read_plain_newick, skip_gaps, start_of};

const TREE: &str = "a Newick tree";
const MESSAGE: &str = "a message";
/// Joined files leave byte-order marks inside, and DOS ends a file with Ctrl-Z.
pub(super) const JOINTS: [char; 2] = ['\u{feff}', '\x1a'];
const ONE_LINE: &str = "a message is one line";

/// Turns a script into commands, reading no further than the end of each.
pub(crate) struct Parser<R> {
    pub(super) lines: Lines<R>,
    /// Where the current command starts.
    pub(super) command_line: u64,
    /// Where it ends, if the parser has had to look past that line.
    pub(super) last_line: Option<u64>,
    /// The last tree had no `;`, so it may still come, on the next line.
    semicolon_due: bool,
    after_bits: bool,
    after_message: bool,
    /// After a fault, lines are skipped until one starts with a command name.
    recovering: bool,
}

/// What stands at the cursor, past blanks and blank lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Text,
    Command,
    End,
}

impl<R: Read> Parser<R> {
    pub(crate) fn new(source: R) -> Self {
        let lines = Lines::new(source);
        Self {
            lines,
            command_line: 0,
            last_line: None,
            semicolon_due: false,
            after_bits: false,
            after_message: false,
            recovering: false,
        }
    }

    pub(super) fn source_mut(&mut self) -> &mut R {
        self.lines.source_mut()
    }

    /// Makes the parser skip to the next line that starts with a command name.
    pub(super) fn recover(&mut self) {
        self.recovering = true;
    }

    /// The next command, or `None` at `Quit` or the end of the input.
    pub(crate) fn next_command(&mut self) -> Result<Option<Command>, Error> {
        let Some(definition) = self.command_name()? else { return Ok(None) };
        (self.recovering, self.semicolon_due) = (false, false);
        let line = self.lines.number();
        (self.command_line, self.last_line) = (line, None);
        let call =
            self.call(definition.operation).map_err(|error| error.within(definition.name))?;
        self.after_bits = matches!(call, Some(Call::TreeAndBits(..)));
        self.after_message =
            matches!(definition.operation, Operation::Message(_) | Operation::TreeAndMessage(_));
        Ok(call.map(|call| Command {
            definition,
            lines: line..=self.last_line.unwrap_or(self.lines.number()),
            call,
        }))
    }

    fn command_name(&mut self) -> Result<Option<&'static Definition>, Error> {
        if let Some(definition) = commands::alone_on_line(self.lines.ahead()) {
            self.lines.skip_ahead(definition.name.len() + 1, 1);
            return Ok(Some(definition));
        }
        while self.lines.advance_to_text()? {
            self.lines.leave(self.lines.rest().trim_start_matches(JOINTS).len());
            if let Some(definition) = commands::leading(self.lines.rest()) {
                self.lines.leave(self.lines.rest().len() - definition.name.len());
                return Ok(Some(definition));
            }
            if self.recovering {
                continue;
            }
            if self.lines.rest().bytes().take(4).any(|byte| byte == 0) {
                return Err(self.lines.fault(Cause::Nul));
            }
            self.lines.complete()?;
            self.skip_due_semicolon();
            if !self.lines.rest().is_empty() && !self.lines.rest().starts_with('#') {
                let error = self.lines.fault(self.not_a_command());
                return Err(if self.after_message { error.hinting(ONE_LINE) } else { error });
            }
        }
        Ok(None)
    }

    #[cold]
    fn not_a_command(&self) -> Cause {
        let text = self.lines.rest().trim_end();
        let is_bits = text.chars().all(|c| matches!(c, '0' | '1') || is_blank(c));
        let is_row = split_row(text).is_some_and(|row| {
            row.symbol().is_some() && row.value.contains(|c: char| c.is_ascii_digit())
        });
        if is_bits && (self.after_bits || !is_row) {
            Cause::StrayBits(start_of(text))
        } else if is_row {
            Cause::StrayRow(start_of(text))
        } else {
            let found = start_of(split_word(text).0);
            Cause::UnknownCommand { nearest: commands::nearest(&found), found }
        }
    }

    fn call(&mut self, operation: Operation) -> Result<Option<Call>, Error> {
        if !matches!(operation, Operation::Message(_) | Operation::Limited(_) | Operation::Quit) {
            self.lines.complete()?;
        }
        let call = match operation {
            Operation::Quit => return Ok(None),
            Operation::Bare(answer) => Call::Bare(answer),
            Operation::Message(answer) => Call::Table(answer, self.counted_message()?),
            Operation::Table(answer) => Call::Table(answer, self.table()?),
            Operation::Limited(answer) => Call::Limited(answer, self.limited()?),
            Operation::Codewords(answer) => Call::Tree(answer, self.codewords()?),
            Operation::Tree(answer) => Call::Tree(answer, self.tree()?),
            Operation::TreeAndBits(answer) => Call::TreeAndBits(answer, self.tree()?, self.bits()?),
            Operation::TreeAndMessage(answer) => {
                let tree = self.tree()?;
                // A line that is only `;` is a message if the tree can encode it.
                self.semicolon_due &= !tree.symbols().contains(&';');
                Call::TreeAndMessage(answer, tree, self.message()?)
            }
        };
        if self.last_line.is_none() {
            self.end_line()?;
        }
        Ok(Some(call))
    }

    fn counted_message(&mut self) -> Result<Frequencies<char>, Error> {
        let mut counter = MessageCounter::new();
        self.lines
            .take_plain(|line| simdutf8::basic::from_utf8(line).ok().map(|line| counter.add(line)));
        while !counter.started() {
            self.lines.stream(|piece| counter.add(piece))?;
            if !counter.started() && !self.lines.advance()? {
                return Err(self.lines.fault(Cause::InputEnds(MESSAGE.into())));
            }
        }
        counter.table().map_err(|error| self.lines.fault(error))
    }

    fn message(&mut self) -> Result<String, Error> {
        while self.lines.rest().is_empty() {
            if !self.lines.advance_to_text()? {
                return Err(self.lines.fault(Cause::InputEnds(MESSAGE.into())));
            }
            self.lines.complete()?;
            self.skip_due_semicolon();
        }
        let mut message = self.lines.take_rest();
        message.truncate(message.trim_end_matches(is_blank).len());
        Ok(message)
    }

    fn bits(&mut self) -> Result<Bits, Error> {
        let plain = |line: &[u8]| {
            let mut bits = Bits(BitWriter::after(Vec::with_capacity(line.len() / 8 + 8)));
            (bits.extend_from_text(line).is_empty() && !bits.is_empty()).then_some(bits)
        };
        if !self.semicolon_due
            && let Some(bits) = self.lines.take_plain(plain)
        {
            return Ok(bits);
        }
        while self.lines.rest().is_empty() {
            self.expect_text("a line of bits")?;
            self.skip_due_semicolon();
        }
        let bits = self.lines.rest().parse::<Bits>().map_err(|error| self.lines.fault(error))?;
        self.lines.leave(0);
        Ok(bits)
    }

    fn tree(&mut self) -> Result<Tree<char>, Error> {
        if let Some(tree) = self.lines.take_plain(read_plain_newick) {
            return Ok(tree);
        }
        self.expect_text(TREE)?;
        let mut reader = NewickReader::new();
        loop {
            let fed = reader.feed(self.lines.rest()).map_err(|error| self.lines.fault(error))?;
            if let Some(after_bracket) = fed {
                let (rest, has_semicolon) = after_root(after_bracket);
                let tree = reader.finish();
                self.semicolon_due = !has_semicolon;
                // A comment may close the line, unless it can be a message.
                let is_comment = rest.contains('[')
                    && skip_gaps(rest).is_empty()
                    && !tree.symbols().contains(&'[');
                self.lines.leave(if is_comment { 0 } else { rest.len() });
                return Ok(tree);
            }
            let line = self.lines.number();
            self.lines.leave(0);
            match self.next_text()? {
                Next::Text => {}
                // A comment may hold any word.
                Next::Command if reader.in_comment() => {
                    self.lines.advance_to_text()?;
                    self.lines.complete()?;
                }
                Next::Command | Next::End => return Err(Cause::from(reader.unfinished()).at(line)),
            }
        }
    }

    /// Uses up the current line if it is the end of the last tree: its `;`, after any annotations.
    fn skip_due_semicolon(&mut self) {
        if std::mem::take(&mut self.semicolon_due)
            && let (rest, true) = after_root(self.lines.rest())
            && skip_gaps(rest).is_empty()
        {
            self.lines.leave(0);
        }
    }

    /// Moves to the next text. A line that starts with a command name is left for later.
    pub(super) fn next_text(&mut self) -> Result<Next, Error> {
        if self.lines.rest().is_empty() || self.lines.is_held() {
            if !self.lines.advance_to_text()? {
                return Ok(Next::End);
            }
            if commands::leading(self.lines.rest()).is_some() {
                self.lines.hold();
                return Ok(Next::Command);
            }
            self.lines.complete()?;
        }
        Ok(Next::Text)
    }

    pub(super) fn expect_text(&mut self, name: &str) -> Result<(), Error> {
        match self.next_text()? {
            Next::Text => Ok(()),
            Next::Command => Err(self.expected(name)),
            Next::End => Err(self.lines.fault(Cause::InputEnds(name.into()))),
        }
    }

    #[cold]
    pub(super) fn expected(&self, name: &str) -> Error {
        // Only a command's head is loaded, and how much that is depends on the reads.
        let rest = self.lines.rest();
        let found =
            start_of(if self.lines.is_held() { split_word(rest).0 } else { rest.trim_end() });
        self.lines.fault(Cause::Expected { expected: name.into(), found })
    }

    pub(super) fn end_line(&self) -> Result<(), Error> {
        match self.lines.rest() {
            "" => Ok(()),
            rest => Err(self.lines.fault(Cause::LeftOver(start_of(rest.trim_end())))),
        }
    }
}
