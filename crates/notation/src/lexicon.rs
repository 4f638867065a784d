//! Classifies a word by its spelling alone: as an English word, a conventional variable, a constant or a
//! transcendental function.

use crate::chars::is_greek_name;
use crate::error::ParseError;

const TRANSCENDENTAL: &str = "sin cos tan cot sec csc sinh cosh tanh coth asin acos atan arcsin arccos arctan asinh \
    acosh atanh exp log ln log2 log10 abs arg re real imag floor ceil sign erf factorial lambertw diff integral \
    integrate intformal hypergeom besseli besselj binomial";

/// The English words that are too short, or have too few vowels, to be recognised by their
/// spelling.
pub(crate) const SHORT_WORDS: &str =
    "an as at be by cf do et if in is it my no of on or pp so to up we try why wrt";

/// Whether a word is in a space-separated list, ignoring case.
pub(crate) fn is_among(word: &str, list: &str) -> bool {
    list.split_whitespace().any(|own| own.eq_ignore_ascii_case(word))
}

/// Whether a name is a variable by convention, without being declared so.
pub(crate) fn is_usual_variable(text: &str) -> bool {
    matches!(text, "x" | "y" | "z" | "w" | "t" | "X" | "Y" | "Z" | "W")
}

/// Whether a name is the independent variable by convention.
pub(crate) fn is_usual_independent(text: &str) -> bool {
    matches!(text, "x" | "z" | "t") || is_small_parameter(text)
}

/// Whether a word before `=`, such as `w2` or `kw`, may be a side of an equation and not a label.
pub(crate) fn may_be_product(word: &str) -> bool {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_short =
        (2..=4).contains(&word.len()) && !word.starts_with(['f', 'F']) && !word.contains('_');
    is_short && stem.contains(['w', 'x', 'y', 'z']) && !matches!(stem, "poly" | "expr" | "ex")
}

pub(crate) fn is_unit(text: &str) -> bool {
    matches!(text, "I" | "i" | "im")
}

/// Whether a name conventionally denotes a small parameter, which is then the independent variable.
pub(crate) fn is_small_parameter(text: &str) -> bool {
    matches!(text, "eps" | "epsilon")
}

/// Whether a word is infinity.
pub(crate) fn is_infinity(word: &str) -> bool {
    matches!(word, "oo" | "inf" | "Inf" | "infinity" | "Infinity")
}

/// Whether a word is a constant that is not an algebraic number.
pub(crate) fn is_other_constant(word: &str) -> bool {
    is_infinity(word) || matches!(word, "pi" | "Pi" | "nan" | "NaN")
}

/// Whether some letters look like a word of a natural language, rather than a product of symbols.
pub(crate) fn looks_like_word(text: &str) -> bool {
    let is_vowel = |c: char| "aeiou".contains(c) || !c.is_ascii();
    let later = text.char_indices().nth(1).map_or("", |(second, _)| &text[second..]);
    let has_vowel = text.to_lowercase().contains(is_vowel) || later.contains('y') && text.len() > 3;
    text.len() > 2 && has_vowel && text.chars().all(char::is_alphabetic)
}

pub(crate) fn is_transcendental(word: &str) -> bool {
    word == "Im" || TRANSCENDENTAL.split(' ').any(|function| function.eq_ignore_ascii_case(word))
}

pub(crate) fn not_algebraic(function: &str) -> ParseError {
    let advice = "use only sums, products, quotients and powers";
    ParseError::new(format!("`{function}` is not an algebraic function"), advice)
}

/// Whether a word is an English word, as far as its spelling shows.
pub(crate) fn is_english(word: &str) -> bool {
    looks_like_word(word) || is_among(word, SHORT_WORDS)
}

/// Whether a name is a single Latin letter with an optional subscript, or the name of a Greek letter.
pub(crate) fn is_letter_name(text: &str) -> bool {
    text.len() == 1 || text.get(1..2) == Some("_") || is_greek_name(text)
}

/// Whether a name is dependent by convention, without being declared so.
pub(crate) fn is_usual_dependent(text: &str) -> bool {
    matches!(text, "w" | "y" | "W" | "Y")
}

/// Whether a word is a Greek letter that names a transcendental function when a bracket follows it.
pub(crate) fn is_special_function(word: &str) -> bool {
    matches!(word, "gamma" | "Gamma" | "zeta" | "Zeta")
}

/// The length of the number of an OEIS entry.
pub(crate) const ENTRY_LENGTH: usize = "A000108".len();

/// Whether a word is the number of an OEIS entry.
pub(crate) fn is_entry(word: &str) -> bool {
    word.len() == ENTRY_LENGTH
        && word.strip_prefix('A').is_some_and(|rest| rest.bytes().all(|c| c.is_ascii_digit()))
}

/// What Maple calls the unknown of a `RootOf`.
pub(crate) const ROOT_OF_UNKNOWN: &str = "_Z";

/// The name in `O(x^20)`.
pub(crate) const ORDER: &str = "O";

/// Words that may change the question. They are refused even in remarks that otherwise allow any
/// word.
const CHANGING: &str = "at mod times plus minus over near about around then take use apply add but not \
    only less half twice double odd even root roots sign signs left right except instead should must \
    needs wrong log exp";

/// The stems of further words that may change the question.
const CHANGING_STEMS: &str = "modul characteristic field adic cent infinit neighbo replac substitut multipl \
    divid subtract squar cubed rais shift scal compos evaluat differen deriv integr inver recipro rever truncat \
    negat conjugat aerat bisect doubl halv incorrect erro branch sheet annul outside logarithm expand partial transform";

pub(crate) fn changes_meaning(word: &str) -> bool {
    let word = word.to_lowercase();
    is_among(&word, CHANGING)
        || CHANGING_STEMS.split_whitespace().any(|stem| word.starts_with(stem))
}

/// Whether a name is conventionally the index of a sequence.
pub(crate) fn is_index(word: &str) -> bool {
    matches!(word, "n" | "k" | "j" | "m")
}
