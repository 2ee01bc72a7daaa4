package papers

import (
	"path/filepath"
	"testing"
)

func TestBuiltinsLoad(t *testing.T) {
	for _, name := range Builtins() {
		if _, err := Load(name); err != nil {
			t.Error(err)
		}
	}
}

func TestSharedCasesLoad(t *testing.T) {
	files, _ := filepath.Glob("../../shared/cases/*/*.toml")
	if len(files) == 0 {
		t.Skip("../shared/cases is absent")
	}
	for _, file := range files {
		if _, err := Load(file); err != nil {
			t.Error(err)
		}
	}
}
