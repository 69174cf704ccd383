"""The proofreader's reports, in every format."""
