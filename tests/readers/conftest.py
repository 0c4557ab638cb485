import pytest


@pytest.fixture
def saved(tmp_path):
    """Saves text, bytes or what a function writes, under a name that says nothing of its format.

    Any other object is given back as it is.
    """

    def save(content, name="input.dat"):
        path = tmp_path / name
        if isinstance(content, str | bytes):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        elif callable(content):
            with path.open("wb") as file:
                content(file)
        else:
            return content
        return path

    return save
