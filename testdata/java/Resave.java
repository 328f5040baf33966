import java.io.*;
import java.util.*;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.resource.*;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.xmi.*;
import org.eclipse.emf.ecore.xmi.impl.XMIResourceImpl;
import org.eclipse.uml2.uml.UMLPackage;
import org.eclipse.uml2.uml.resource.UMLResource;

/**
 * Saves a UML model again beside itself: as uml2.uml by Eclipse UML2, and as emf.uml by plain EMF with other ids,
 * wrapped tags and UTF-16.
 *
 * <pre>java Resave.java FILE.uml</pre>
 */
public class Resave {
  public static void main(String[] args) throws IOException {
    File file = new File(args[0]).getAbsoluteFile();
    ResourceSet set = new ResourceSetImpl();
    set.getPackageRegistry().put(UMLPackage.eNS_URI, UMLPackage.eINSTANCE);
    set.getResourceFactoryRegistry().getExtensionToFactoryMap().put("uml", UMLResource.Factory.INSTANCE);
    Resource model = set.getResource(URI.createFileURI(file.getPath()), true);
    model.setURI(sibling(file, "uml2.uml"));
    model.save(null);

    XMIResource plain = new XMIResourceImpl(sibling(file, "emf.uml"));
    set.getResources().add(plain);
    plain.getContents().addAll(new ArrayList<>(model.getContents()));
    int count = 0;
    for (Iterator<EObject> all = plain.getAllContents(); all.hasNext();) plain.setID(all.next(), "_" + count++);
    plain.save(Map.of(XMLResource.OPTION_ENCODING, "UTF-16", XMLResource.OPTION_LINE_WIDTH, 60));
  }

  static URI sibling(File file, String name) {
    return URI.createFileURI(new File(file.getParentFile(), name).getPath());
  }
}
