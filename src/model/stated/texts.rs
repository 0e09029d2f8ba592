//! A list of short texts, each with a value. There can be a million, of a few bytes each.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Texts<T> {
    /// End to end.
    texts: String,
    /// With the length of the text.
    values: Vec<(T, usize)>,
}

impl<T: Copy> Texts<T> {
    pub(super) fn push(&mut self, value: T, text: &str) {
        self.texts.push_str(text);
        self.values.push((value, text.len()));
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (T, &str)> {
        self.values.iter().scan(&*self.texts, |rest, &(value, length)| {
            let text;
            (text, *rest) = rest.split_at(length);
            Some((value, text))
        })
    }
}
