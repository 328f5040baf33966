import java.io.File;
import java.util.*;
import org.eclipse.emf.common.util.Diagnostic;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.*;
import org.eclipse.emf.ecore.resource.*;
import org.eclipse.emf.ecore.resource.impl.ResourceSetImpl;
import org.eclipse.emf.ecore.util.Diagnostician;
import org.eclipse.emf.ecore.xmi.impl.*;

/**
 * Runs EMF's Diagnostician on metamodels and on models of them.
 *
 * <pre>java EmfValid FILE.ecore... MODEL...</pre>
 *
 * Prints "NAME: valid", or "NAME: " and a problem on each line. Exit status: 0 all valid, 1 otherwise.
 */
public class EmfValid {
  public static void main(String[] files) {
    EcorePackage.eINSTANCE.eClass();
    ResourceSet set = new ResourceSetImpl();
    Map<String, Object> factories = set.getResourceFactoryRegistry().getExtensionToFactoryMap();
    factories.put("ecore", new EcoreResourceFactoryImpl());
    factories.put("*", new XMIResourceFactoryImpl());

    boolean valid = true;
    for (String name : files) {
      File file = new File(name);
      Resource resource = set.getResource(URI.createFileURI(file.getAbsolutePath()), true);
      List<String> problems = new ArrayList<>();
      for (EObject root : resource.getContents()) {
        if (root instanceof EPackage p) set.getPackageRegistry().put(p.getNsURI(), p);
        for (Diagnostic d : Diagnostician.INSTANCE.validate(root).getChildren()) problems.add(d.getMessage());
      }
      valid &= problems.isEmpty();
      for (String line : problems.isEmpty() ? List.of("valid") : problems) System.out.println(file.getName() + ": " + line);
    }
    System.exit(valid ? 0 : 1);
  }
}
