"""Checks our files with other people's readers. Usage: outside.py CHECK FILE..."""
import os
import sys
import xml.etree.ElementTree as tree

import numpy as np


def check_xarray(path):
    import xarray

    scene = xarray.open_dataset(path)
    assert all({"units", "long_name"} <= set(v.attrs) for v in scene.variables.values())
    assert scene.u.dims == ("field_time", "y", "z", "x_face") and scene.v.dims[1] == "y_face"
    assert np.allclose(scene.x[:2], [0.25, 0.75]) and np.allclose(scene.z_face[:2], [0, 0.5])
    assert list(scene.time) == [0, 50, 100] and scene.time.units == "us"
    last = scene.isel(field_time=-1)
    assert np.allclose(last.u.mean(["x_face", "z"]), scene.mean_u[-1], atol=1e-8)
    outflow = sum(np.roll(last[name].values, -1, axis) - last[name].values for name, axis in (("u", 2), ("v", 0), ("w", 1)))
    assert abs(outflow).max() < 1e-8 < abs(last.v).max()


def read(reader, path):
    reader.SetFileName(path)
    reader.Update()
    assert reader.GetErrorCode() == 0
    return reader.GetOutput()


def volume_of(surface):
    from vtkmodules.vtkFiltersCore import vtkMassProperties

    mass = vtkMassProperties()
    mass.SetInputData(surface)
    return mass.GetVolume()


def check_vtk(path):
    """A sphere of radius 2, blown up by 5%, in a shear of 1000/s over a flat wall."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLImageDataReader, vtkXMLPolyDataReader

    entries = [e.attrib for e in tree.parse(path).iter("DataSet")]
    assert [e["timestep"] for e in entries if e["name"] == "cells"] == ["0", "10"]
    first = {e["name"]: os.path.join(os.path.dirname(path), e["file"]) for e in reversed(entries)}
    cells = read(vtkXMLPolyDataReader(), first["cells"])
    array = lambda name: vtk_to_numpy(cells.GetPointData().GetArray(name))
    points = vtk_to_numpy(cells.GetPoints().GetData())
    assert abs(volume_of(cells) / (4 / 3 * np.pi * 2.1**3) - 1) < 0.03
    assert np.allclose(array("normal"), (points - [4, 4, 4]) / 2.1, atol=1e-5)
    assert np.allclose(array("velocity_mm_s")[:, 0], points[:, 1], atol=1e-4)
    assert np.allclose(array("mean_curvature_1_um"), 1 / 2.1, atol=1e-4)
    assert np.allclose(array("area_strain"), 0.1025, atol=1e-4) and abs(array("shear_strain")).max() < 1e-3
    tension = 2.5 * (1 - 1.05**-6)
    assert np.allclose(array("tension_uN_m"), tension, rtol=1e-3)
    assert np.allclose(array("force_Pa"), -2 * tension / 2.1 * array("normal"), atol=1e-3)
    assert np.allclose(read(vtkXMLPolyDataReader(), first["wall"]).GetBounds()[2:4], 1)
    fluid = read(vtkXMLImageDataReader(), first["fluid"])
    assert fluid.GetBounds() == (0, 10, 0, 8, 0, 9)
    speed = vtk_to_numpy(fluid.GetCellData().GetArray("velocity_mm_s"))[:, 0].reshape(18, 16, 20)
    assert np.allclose(speed, (np.arange(16)[:, None] + 0.5) / 2, atol=1e-5)


def check_wall_map(path):
    """A tube of radius 3 and length 6, at 0.4 Pa/µm."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLPolyDataReader

    wall = read(vtkXMLPolyDataReader(), path)
    array = lambda name: vtk_to_numpy(wall.GetPointData().GetArray(name))
    assert np.allclose(array("shear_stress_Pa"), 0.6, rtol=0.05) and np.allclose(array("shear_Pa"), [0.6, 0, 0], atol=0.03)
    assert np.allclose(array("pressure_Pa"), 0.4 * (3 - vtk_to_numpy(wall.GetPoints().GetData())[:, 0]), atol=0.15)


def check_carried_over(old_path, new_path):
    """The new scene has the old one's last frame and fields, and all the rest of it."""
    import netCDF4

    old, new = netCDF4.Dataset(old_path), netCDF4.Dataset(new_path)
    assert len(old.variables) > 50
    for name, variable in old.variables.items():
        last = slice(-1, None) if variable.dimensions[:1] in (("time",), ("field_time",)) else ...
        assert new[name].dimensions == variable.dimensions and new[name].units == variable.units, name
        np.testing.assert_array_equal(new[name][...], variable[last], name)


def check_stl(path):
    from vtkmodules.vtkIOGeometry import vtkSTLReader

    surface = read(vtkSTLReader(), path)
    assert surface.GetNumberOfPolys() == 2 * surface.GetNumberOfPoints() - 4
    assert abs(volume_of(surface) / 94.397 - 1) < 0.03


def red_pixels(path):
    """Prints the picture's size, the count of red pixels in its left and right half, and of shades."""
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOImage import vtkPNGReader

    image = read(vtkPNGReader(), path)
    width, height, _ = image.GetDimensions()
    pixels = vtk_to_numpy(image.GetPointData().GetScalars()).reshape(height, width, -1).astype(int)
    red = pixels[..., 0] > pixels[..., 1] + 40
    print(width, height, red[:, : width // 2].sum(), red[:, width // 2 :].sum(), len(np.unique(pixels[red][:, 0])))


globals()[sys.argv[1]](*sys.argv[2:])
