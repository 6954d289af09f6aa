import gc

import pytest
from qgis.core import QgsMapLayer, QgsProject
from qgis.PyQt import sip
from stores import postgis_server

import spatial_inference


@pytest.fixture(scope="session", autouse=True)
def plugin(qgis_processing, qgis_iface):
    from processing.gui import Postprocessing

    Postprocessing.iface = None  # pytest-qgis has no layer tree view; test_window.py covers the real one
    loaded = spatial_inference.classFactory(qgis_iface)
    loaded.initGui()
    yield loaded
    loaded.unload()
    # PyQGIS never frees a Processing error, whose traceback holds the test's layers. Deleted after QGIS, they crash.
    for leaked in gc.get_objects():
        if isinstance(leaked, QgsMapLayer) and not sip.isdeleted(leaked) and sip.ispyowned(leaked):
            sip.delete(leaked)


@pytest.fixture(autouse=True)
def project():
    yield QgsProject.instance()
    QgsProject.instance().clear()


@pytest.fixture(scope="session")
def postgres_server():
    with postgis_server() as server:
        yield server


@pytest.fixture
def postgres(postgres_server):
    yield postgres_server
    postgres_server.sql('DROP SCHEMA "my data" CASCADE; CREATE SCHEMA "my data"')
