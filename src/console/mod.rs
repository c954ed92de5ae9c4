use crate::runtime::Run;
pub struct Console;
impl Console {
    pub fn is_available() -> bool {
        false
    }
    pub fn open(_ascii: bool) -> anyhow::Result<Self> {
        Ok(Self)
    }
    pub fn choose(&mut self, _missions: &[(String, String)]) -> anyhow::Result<Option<usize>> {
        Ok(None)
    }
    pub fn watch(&mut self, _run: &Run) -> anyhow::Result<()> {
        Ok(())
    }
}
