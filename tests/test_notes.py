import reducer


def test_a_note_that_repeats_is_given_once_with_its_count(save, caplog):
    unused = " ".join(f"u{i}" for i in range(300))
    problem = reducer.load(save("a.lp", f"min\nst\nx <= 1\nbinary\nx {unused}\nend"))
    (message,) = caplog.messages
    assert "'u0' is in no row" in message and "300" in message
    assert reducer.count(problem) == 2**301
