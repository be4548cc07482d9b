"""Has ezdxf audit the DXF files that planeflow writes: dxf.py PROGRAM GRAPH..."""
import subprocess
import sys
import tempfile
from pathlib import Path

SKIPPED = 77

try:
    import ezdxf
except ImportError:
    print("ezdxf is not installed")
    sys.exit(SKIPPED)

program, *graphs = sys.argv[1:]
with tempfile.TemporaryDirectory() as folder:
    for graph in graphs:
        subprocess.run([program, "render", graph, "--no-cache", "--out", folder], check=True)
    files = sorted(Path(folder).glob("*.dxf"))
    assert len(files) >= len(graphs), "a graph wrote no DXF"
    for file in files:
        document = ezdxf.readfile(file)
        audit = document.audit()
        assert not audit.errors + audit.fixes, f"{file.name}: {[fault.message for fault in audit.errors + audit.fixes]}"
        layers = {entity.dxf.layer for entity in document.modelspace()}
        assert layers and all(name in document.layers for name in layers), f"{file.name} has the layers {layers}"
        print(file.name, "passes, with the layers", ascii(sorted(layers)))
