//! `map` for short arrays. That of the standard library is not inlined across the units of a build,
//! which makes a loop over the cells three times slower.

pub(super) trait Each<T, const N: usize> {
    fn each<U>(self, of: impl FnMut(T) -> U) -> [U; N];
}

impl<T> Each<T, 2> for [T; 2] {
    #[inline(always)]
    fn each<U>(self, mut of: impl FnMut(T) -> U) -> [U; 2] {
        let [a, b] = self;
        [of(a), of(b)]
    }
}

impl<T> Each<T, 4> for [T; 4] {
    #[inline(always)]
    fn each<U>(self, mut of: impl FnMut(T) -> U) -> [U; 4] {
        let [a, b, c, d] = self;
        [of(a), of(b), of(c), of(d)]
    }
}
